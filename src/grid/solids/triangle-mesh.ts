/**
 * The body inside closed shells of triangles. A point is inside a shell if a ray from it crosses the shell an
 * odd number of times, so neither normals nor winding matter.
 */
import type { Triple } from '../vector.js';
import type { Shape } from './shape.js';
import { cornerAt, type Shells } from './triangle-shells.js';
import { TriangleTree } from './triangle-tree.js';

/** Beyond this many body sizes from the body's box, the distance to that box stands in for the true one. */
const FAR = 0.5;

/** Shells that overlap form one body. A shell that lies wholly inside another is a cavity in it. */
export function triangleMeshShape({ corners, shellOf }: Shells): Shape {
  const tree = new TriangleTree(corners);
  const shellsAround = (point: Triple): number[] => {
    const shells: number[] = [];
    tree.forEachHit(point, (triangle) => {
      const known = shells.indexOf(shellOf[triangle]);
      if (known < 0) shells.push(shellOf[triangle]);
      else shells.splice(known, 1);
    });
    return shells;
  };
  const cavities = findCavities(corners, shellOf, shellsAround);
  const isInside = (point: Triple): boolean =>
    shellsAround(point).reduce((layers, shell) => layers + (cavities.has(shell) ? -1 : 1), 0) > 0;

  const far = FAR * tree.size;
  return {
    isExact: true,
    distance(point) {
      const toBox = Math.sqrt(tree.squaredDistanceToBox(point));
      if (toBox > far) return toBox;
      const distance = tree.distance(point);
      return toBox === 0 && isInside(point) ? -distance : distance;
    },
  };
}

/** The shells that an odd number of others enclose, with all their corners. */
function findCavities(
  corners: Float64Array,
  shellOf: Int32Array,
  shellsAround: (point: Triple) => number[],
): Set<number> {
  const enclosing = new Map<number, number[]>();
  for (let corner = 0; corner < corners.length / 3; corner++) {
    const shell = shellOf[Math.floor(corner / 3)];
    const candidates = enclosing.get(shell);
    if (candidates?.length === 0) continue;
    const around = shellsAround(cornerAt(corners, corner));
    enclosing.set(
      shell,
      around.filter((other) => other !== shell && (candidates?.includes(other) ?? true)),
    );
  }
  return new Set([...enclosing].filter(([, others]) => others.length % 2 === 1).map(([shell]) => shell));
}
