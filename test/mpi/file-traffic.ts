/** A program for mpirun. It makes some runs, and notes in the first one's folder which bytes of checkpoints they moved. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { joinRanks, runCase } from '../../src/index.js';

const { openSync, readSync, writeSync } = fs;
const paths = new Map();
const traffic = [];

fs.openSync = (path, ...more) => {
  const file = openSync(path, ...more);
  paths.set(file, String(path));
  return file;
};
fs.readSync = (file, bytes, offset, length, position) => {
  if (paths.get(file)?.endsWith('checkpoint.bin')) traffic.at(-1).reads.push([position, position + length]);
  return readSync(file, bytes, offset, length, position);
};
// Of the drafts, only a checkpoint's is written at given positions.
fs.writeSync = (file, bytes, offset, length, position) => {
  if (paths.get(file)?.includes('.draft-') && position !== null)
    traffic.at(-1).writes.push([position, position + length]);
  return writeSync(file, bytes, offset, length, position);
};
syncBuiltinESMExports();

const ranks = await joinRanks(console.error);
const runs = JSON.parse(process.argv[2]);
try {
  for (const { folder, ...options } of runs) {
    traffic.push({ reads: [], writes: [] });
    await runCase(folder, { ...options, backend: 'js', ranks });
  }
  fs.writeFileSync(`${runs[0].folder}/traffic-${ranks.rank}.json`, JSON.stringify(traffic));
} catch (error) {
  ranks.fail(error.stack, 1);
}
ranks.leave();
