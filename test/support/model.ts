/** The ledger's rules for a few commands, with no log, storage or snapshot: lists in memory, and whole dollars. */
export class Model {
  /** `{ id, stamp, commit, fields, waiting, paid }`, with stamps in microseconds. */
  entries = [];
  commits = 0;
  recordedAt = 0;

  entriesOf(id, { asOf = Number.POSITIVE_INFINITY, commit = this.commits } = {}) {
    return this.entries
      .filter((entry) => entry.id === id && entry.stamp <= asOf && entry.commit <= commit)
      .sort((a, b) => a.stamp - b.stamp);
  }

  stateOf(id, cut) {
    const state = { fields: {}, waiting: [], pars: [] };
    for (const { fields, waiting, paid, cancels } of this.entriesOf(id, cut)) {
      Object.assign(state.fields, fields);
      if (waiting) state.waiting.push(waiting);
      if (paid) Object.assign(state, { waiting: [], pars: [...state.pars, paid] });
      if (cancels) state.pars.push(-state.pars[cancels - 1]);
    }
    return state;
  }

  /** The entries that a step would make, or the code of its refusal. */
  decide({ kind, id, fields, amount, par, stamp: given, insert }, ids, now) {
    const stamp = given ?? this.nextRecordedAt(now);
    if (stamp > this.nextRecordedAt(now)) return 'bad-stamp';
    if (kind === 'time') return [{ id, stamp, waiting: amount }];
    if (kind === 'compute')
      return ids.map((each) => {
        const { fields: record, waiting } = this.stateOf(each);
        return { id: each, stamp, paid: waiting.reduce((sum, more) => sum + more, record.rate) };
      });
    if (kind === 'cancel') {
      const { pars } = this.stateOf(id);
      if (par > pars.length) return 'not-found';
      if (pars[par - 1] < 0) return 'bad-value';
      return this.entriesOf(id).some(({ cancels }) => cancels === par) ? [] : [{ id, stamp, cancels: par }];
    }
    const before = this.stateOf(id, { asOf: stamp }).fields;
    if (Object.entries(fields).every(([field, value]) => before[field] === value)) return [];
    const isLate = this.entriesOf(id).some((entry) => entry.stamp > stamp);
    return isLate && !insert ? 'stamp-out-of-order' : [{ id, stamp, fields }];
  }

  nextRecordedAt(now) {
    return Math.max(now, this.recordedAt + 1);
  }

  commit(entries, now) {
    this.recordedAt = this.nextRecordedAt(now);
    this.commits++;
    this.entries.push(...entries.map((entry) => ({ ...entry, commit: this.commits })));
  }
}
