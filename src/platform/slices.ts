import { setImmediate as nextTurn } from 'node:timers/promises';

/** Few enough rows that working through them holds up no other request. */
export const SLICE_ROWS = 250;
/** Fewer where no query comes between them, since another request needs several turns and waits out a slice in each. */
const TURN_ROWS = 50;

/** A long list in slices, with a turn of the event loop between them. */
export async function* inSlices<Row>(rows: readonly Row[]): AsyncGenerator<Row[]> {
  for (let start = 0; start < rows.length; start += TURN_ROWS) {
    if (start > 0) await nextTurn();
    yield rows.slice(start, start + TURN_ROWS);
  }
}
