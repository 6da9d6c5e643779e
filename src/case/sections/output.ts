/** The `output` section. */
import type { Profile } from '../../measure/definitions.js';
import type { Entry } from '../document/entry.js';
import type { Scope } from '../scope.js';
import { quoted } from '../wording.js';
import type { Boundaries } from './boundaries.js';
import { exampleLine, readLine, type Domain } from './domain.js';
import { readSurfaceName } from './measures.js';

/** A profile's name becomes part of a file name, on any system. */
const FILE_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .=+-]{0,59}$/u;

/** The names of walls are checked against `boundaries`. */
export function readProfiles(output: Entry, scope: Scope, domain: Domain, boundaries: Boundaries): Profile[] {
  const { profiles, walls } = output.keys(['profiles', 'walls'], ['every', 'checkpoint']);
  const names = walls.oneOrMore().flatMap((entry) => {
    const name = boundaries
      ? readSurfaceName(entry, { scope, domain, boundaries })?.name
      : entry.text('a name');
    return name ?? [];
  });
  const alongWalls = [...new Set(names)].map((name): Profile => ({ name, along: 'wall' }));
  return [...readLines(profiles, scope, domain), ...alongWalls];
}

function readLines(profiles: Entry, scope: Scope, domain: Domain): Profile[] {
  const example = exampleLine(domain);
  const members = [...(profiles.named(`named lines, such as { centre: { along: ${example} } }`) ?? [])];
  const names = members.map(([name]) => name);
  return members.flatMap(([name, entry]) => {
    const twin = names.find((other) => other.toLowerCase() === name.toLowerCase());
    if (!FILE_NAME.test(name)) {
      entry.refuse(
        'A profile names a file. Use up to 60 letters, digits, spaces and _ . = + -, a letter first.',
      );
    } else if (twin && twin !== name) {
      entry.refuse(`On some systems this would be the same file as ${quoted(twin)}. Rename one of them.`);
    }
    const along = readLine(entry.keys(['along']).along.required(example), scope, domain);
    return along ? [{ name, along }] : [];
  });
}
