import type { Entry, EventType } from '../../../domain/records/log/events.js';
import type { TableName } from '../../../domain/records/tables/tables.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import type { Query } from '../../core/declarations.js';
import type { Input, ParameterSet } from '../../core/parameters.js';
import type { View } from '../../core/view.js';

/** What can move a row besides its employee's own events, any of which always may. */
export interface Sources {
  /** Reading a table that is not listed is an error, so the list cannot fall behind the query. */
  readonly tables?: readonly TableName[];
  /** The row is for the present calendar year. */
  readonly year?: true;
  /** Events of other subjects, each with the employees whose rows it may move. */
  readonly events?: { readonly [T in EventType]?: (entry: Entry<T>, view: View) => Iterable<EmployeeId> };
}

export interface Feed<P extends ParameterSet = ParameterSet, Row = unknown> {
  /** It gives the rows, and takes `employeeId`. */
  readonly query: Query<P, Row>;
  /** The fields that tell one employee's rows apart. */
  readonly key: readonly string[];
  readonly drawsOn?: Sources;
  /**
   * The query's inputs that together give all of an employee's rows; by default one, with no options.
   * Given `moved`, it may leave out the rows that those entries cannot have changed.
   */
  inputs?(view: View, moved: readonly Entry[] | undefined): readonly Partial<Input<P>>[];
}

export const feed = <P extends ParameterSet, Row>(
  declared: Feed<P, Row> & { readonly key: readonly (keyof Row)[] },
): Feed<P, Row> => declared;
