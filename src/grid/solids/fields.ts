/** How solids enter kernels: the fields of a `Blockage`, per axis. */
import { field } from '../../kernel/variables.js';

const AXES = [0, 1, 2];

export const narrowing = AXES.map((axis) => field(`narrowing ${axis}`, 'f32'));
export const link = AXES.map((axis) => AXES.map((along) => field(`link ${axis} ${along}`, 'f32')));
export const wallDrag = AXES.map((axis) => field(`wall drag ${axis}`, 'f32'));
export const wallPull = AXES.map((axis) => field(`wall pull ${axis}`));
