// Pairs the nodes of tied surfaces, as they are drawn.
import { placeOf, pointOf } from '../mesh/mesh.js';
import { leverTermsAfter } from '../pairing/lever.js';
import type { ContactSides } from '../pairing/surface.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { at } from '../runtime/errors.js';
import type { Member, TiedNode } from './assemblies.js';
import { type ContactGeometry, pairerOf } from './contacts.js';
import { rounded } from './wording.js';

/** Surfaces that are further apart than this share of a face were perhaps not meant to be tied. */
const MAX_GAP_SHARE = 0.5;

export interface Tie {
  readonly contact: number;
  readonly geometry: ContactGeometry;
  readonly sides: ContactSides;
}

/** A slave node follows one master: that of its first tie, and at an edge the nearer side's. */
export function tiedNodes(ties: readonly Tie[], bodies: readonly Pick<Member, 'fixed'>[]): TiedNode[] {
  // A tie must carry a turn of both bodies exactly, so that it always has a lever.
  const restraints = bodies.map(({ fixed }) => ({ fixed, canTurn: true, isTurned: true }));
  const taken = new Set<string>();
  return ties.flatMap(({ contact, geometry, sides }) => {
    const still = new Float64Array(sides.slave.mesh.dimension);
    const links = at(`contacts[${contact}]`, () => pairerOf(geometry, sides, restraints)(still));
    return links.flatMap((link) => {
      const key = `${link.slaveBody} ${link.node}`;
      if (taken.has(key)) return [];
      taken.add(key);
      return [
        {
          ...link,
          contact,
          masterBody: sides.masterBody as number,
          carried: leverTermsAfter(still, link, sides.master),
        },
      ];
    });
  });
}

export function tieWarnings(ties: readonly Tie[], nodes: readonly TiedNode[]): Diagnostic[] {
  return ties.flatMap(({ contact, sides: { slave } }): Diagnostic[] => {
    const own = nodes.filter((node) => node.contact === contact);
    if (own.length === 0) {
      return [
        {
          code: 'idle-contact',
          message: `contacts[${contact}]: No slave node faces the master, so the tie does nothing.`,
        },
      ];
    }
    const { node, gap, size } = own.reduce((a, b) => (Math.abs(b.gap) / b.size > Math.abs(a.gap) / a.size ? b : a));
    if (Math.abs(gap) <= MAX_GAP_SHARE * size) return [];
    const message =
      `contacts[${contact}]: The tied surfaces are ${rounded(Math.abs(gap))} apart at ${placeOf(pointOf(slave.mesh, node))}. ` +
      'They are joined across that gap as by a rigid layer. Name only the faces that touch, if that is not what you meant.';
    return [{ code: 'doubtful-input', message }];
  });
}
