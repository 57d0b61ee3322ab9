/**
 * Whole numbers of 32 bits, one for each of perhaps a million rows. The heap is left to grow to four times what is live
 * in it, so they are kept outside it.
 */
export class NumberList {
  private room: Int32Array = new Int32Array(16);
  private count = 0;

  push(value: number): void {
    if (this.count === this.room.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.count++] = value;
  }

  get length(): number {
    return this.count;
  }

  at(index: number): number | undefined {
    return index < this.count ? this.room[index] : undefined;
  }

  /** Not a copy. */
  get values(): Int32Array {
    return this.room.subarray(0, this.count);
  }

  static of(values: Int32Array): NumberList {
    const list = new NumberList();
    if (values.length > 0) [list.room, list.count] = [values, values.length];
    return list;
  }
}
