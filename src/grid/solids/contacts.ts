/** Wall contacts as plain numbers. Each cut cell has about ten, and objects would take three times the memory. */
import type { Triple } from '../vector.js';
import type { WallContact } from './solids.js';

/** Where the vectors start among a contact's numbers. Only one that is not blocked has the two of its shift. */
const [FACE, SIDE, POINT, SHIFT] = [7, 10, 13, 16];

export function packContact(contact: WallContact, numbers: number[]): void {
  const { axis, along, sign, isBlocked, conductance, weight, body, face, side, point, shift = [] } = contact;
  numbers.push(axis, along, sign, Number(isBlocked), conductance, weight, body);
  for (const vector of [face, side, point, ...shift]) numbers.push(vector[0], vector[1], vector[2]);
}

export function unpackedContacts(lists: readonly Float64Array[]): Iterable<WallContact> {
  return {
    *[Symbol.iterator]() {
      for (const numbers of lists) {
        for (let at = 0; at < numbers.length;) {
          const contact = contactAt(numbers, at);
          at += contact.shift ? SHIFT + 6 : SHIFT;
          yield contact;
        }
      }
    },
  };
}

function contactAt(numbers: Float64Array, at: number): WallContact {
  // The engine reckons faster with indices that it knows to be whole.
  const whole = (n: number): number => numbers[at + n] | 0;
  const vector = (n: number): Triple => [numbers[at + n], numbers[at + n + 1], numbers[at + n + 2]];
  const isBlocked = whole(3) === 1;
  return {
    axis: whole(0),
    along: whole(1),
    sign: whole(2),
    isBlocked,
    conductance: numbers[at + 4],
    weight: numbers[at + 5],
    body: whole(6),
    face: [whole(FACE), whole(FACE + 1), whole(FACE + 2)],
    side: vector(SIDE),
    point: vector(POINT),
    shift: isBlocked ? undefined : [vector(SHIFT), vector(SHIFT + 3)],
  };
}
