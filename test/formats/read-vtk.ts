import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

const PYTHON = '/usr/bin/python3';

export const hasVtk = spawnSync(PYTHON, ['-c', 'import vtkmodules']).status === 0;

export function readCells(
  path: string,
): { centre: [number, number, number]; values: Record<string, number[]> }[] {
  const script = join(import.meta.dirname, 'read_vtk.py');
  return JSON.parse(execFileSync(PYTHON, [script, path], { encoding: 'utf8', maxBuffer: 2 ** 26 }));
}
