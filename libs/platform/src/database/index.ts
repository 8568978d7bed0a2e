export { DatabaseModule } from './database.module.js';
export { type Insertion, insertionOf, selectListOf } from './entity-sql.js';
export { inTurn, lockUntilCommit } from './locks.js';
export { numberCursor, pageOf } from './paging.js';
export { SharedTurns } from './shared-turns.js';
