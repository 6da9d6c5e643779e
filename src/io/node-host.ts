/** Node as the host of a run: results on the disk, checkpoints, every back end, and ranks. */
import { pino } from 'pino';
import { PartitionedBackend } from '../grid/partition/backend.js';
import { openBackend } from '../kernel/backends/open.js';
import type { RunOptions } from './api.js';
import { requireSuitableBackend } from './check-backend.js';
import { checkpointToResume } from './checkpoint/resume.js';
import { resumedStart, startOf } from './checkpoint/start.js';
import { InputError } from './errors.js';
import { GrowingFiles } from './growing-file.js';
import type { Host } from './host.js';
import { version } from './installation.js';
import { jobOf } from './job.js';
import type { LoadedCase, LoadedFlow } from './load-case.js';
import { nowhere } from './no-files.js';
import { planeFileIn } from './plane-file.js';
import { costOfRanks, peakMemoryBytes } from './ranks/costs.js';
import { follow } from './ranks/following.js';
import { teamFor } from './ranks/forming.js';
import { agreedSignal, type Team } from './ranks/team.js';
import { ResultsFolder } from './results-folder.js';
import type { LogFile } from './run-log.js';
import type { Job } from './run.js';

/**
 * Without `out` it writes nothing.
 * @throws InputError if the options do not suit the case.
 */
export function nodeHost(loaded: LoadedCase, options: RunOptions, out: string | undefined): Host {
  const team = teamFor(loaded, options, out);
  requireSuitableBackend(loaded, options);
  const signal = team ? agreedSignal(team.ranks, options.signal) : options.signal;
  return {
    version: version(),
    platform: `Node ${process.versions.node}, ${process.platform} ${process.arch}`,
    signal,
    team,
    follow:
      team?.isLeader === false
        ? (job, backend) => follow(team, loaded as LoadedFlow, job, backend, signal)
        : undefined,
    openJob: () => jobOnDisk(loaded, options.resume ? out : undefined, team),
    async openBackend(onNote) {
      const backend = await openBackend({
        name: options.backend,
        threads: options.threads ?? (team && 1),
        onNote,
      });
      return team ? new PartitionedBackend(backend, team.partition, team.ranks) : backend;
    },
    openResults(warn, resumed) {
      if (out === undefined) return nowhere();
      const folder = new ResultsFolder(out);
      if (team) team.ranks.onAlarm = () => folder.rescue();
      const growing = new GrowingFiles(folder, warn, resumed?.files);
      return { folder, growing, logFile: openLog(folder, resumed !== undefined) };
    },
    planeStoreIn: (folder) => planeFileIn(folder.path || undefined),
    memoryUsed: (run) => ({ peakMemoryBytes: peakMemoryBytes(), ...(run && costOfRanks(run)) }),
  };
}

/** @throws InputError if the case cannot start, or go on from the results in `folderToResume`. */
export function jobOnDisk(loaded: LoadedCase, folderToResume?: string, team?: Team): Job {
  if (folderToResume === undefined) return jobOf(loaded, (flow) => startOf(flow, team));
  if (loaded.kind === 'flow')
    return jobOf(loaded, (flow) => resumedStart(flow, checkpointToResume(flow, folderToResume, team), team));
  throw new InputError(
    'Cannot resume: a scalar problem is solved in a few cycles, and writes no checkpoint. Leave out --resume.',
  );
}

/** In pino's JSON lines. */
function openLog(folder: ResultsFolder, isResumed: boolean): LogFile {
  const stream = folder.openStream('run.log', isResumed);
  return Object.assign(pino({ base: { format: 1 } }, stream), { close: stream.close });
}
