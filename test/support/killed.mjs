// Runs one command of the built library, and dies by SIGKILL at a chosen moment: node killed.mjs FOLDER METHOD INPUT MOMENT
// A number is that write to the database, or the commit if that comes first. The others are `committed` and `file`.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import Database from 'better-sqlite3';
import { openLedger } from '../../dist/adapters/library/index.js';

const [folder, method, input, moment] = process.argv.slice(2);
const ledger = await openLedger(folder);
const die = () => process.kill(process.pid, 'SIGKILL');

const statements = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
const { run } = statements;
let writes = 0;
statements.run = function (...given) {
  const isCommit = this.source === 'COMMIT';
  if (isCommit ? Number(moment) > 0 : this.source.startsWith('INSERT') && ++writes === Number(moment)) die();
  // With no room in memory, even a small command has pages on disk before it commits.
  if (this.source === 'BEGIN IMMEDIATE') this.database.pragma('cache_size = 1');
  const result = run.apply(this, given);
  if (isCommit && moment === 'committed') die();
  return result;
};

const { writeFileSync } = fs;
fs.writeFileSync = (file, data) => {
  writeFileSync(file, moment === 'file' ? data.slice(0, data.length / 2) : data);
  if (moment === 'file') die();
};
syncBuiltinESMExports();

await ledger[method](JSON.parse(input));
