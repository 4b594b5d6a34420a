// What a slave sees of its master along a line.
import { add, dot, type Numbers, scale } from '../linalg/vector.js';
import type { Line } from '../mesh/box-tree.js';
import { FaceSearch, type Hit } from '../mesh/face-search.js';
import type { Face } from '../mesh/mesh.js';
import { CREASE } from '../mesh/patchwork.js';
import { outerFaces } from '../mesh/topology.js';
import type { Surface } from './surface.js';

/** A face that is seen at more than 80° from its normal is only grazed, and its distance means nothing. */
export const GRAZING: number = Math.cos((80 * Math.PI) / 180);

/** At a smaller cosine than this, a line runs along a face and does not cross it. */
const MIN_CROSSING_COSINE = 1e-6;

// Tests of the cosine between a line and a face's outward normal: whether the face looks back along the line, and
// whether the line leaves or enters the body there.
const looksBack = (cosine: number): boolean => cosine < -GRAZING;
const isExit = (cosine: number): boolean => cosine > MIN_CROSSING_COSINE;
const isEntry = (cosine: number): boolean => cosine < -MIN_CROSSING_COSINE;

/** The way to the master is lengthened by this share, so that rounding cannot lose a face at its end. */
const END_MARGIN = 1e-9;
/** The search within the slave skips this share of the way, or it would find the faces at which the line starts. */
const START_MARGIN = 1e-3;

/** An overlap of less than this share of the slave's face is too shallow to be a line through the master's body. */
const SHALLOW_SHARE = 0.02;

export class RaySearch {
  private readonly masterFaces: FaceSearch;
  private readonly skins = new Map<Surface, FaceSearch>();

  constructor(
    private readonly master: Surface,
    private readonly slave: Surface,
  ) {
    this.masterFaces = new FaceSearch(master.mesh, master.faces);
  }

  /** The faces of the master near a line that look back along it. */
  facesAlong(point: Numbers, direction: Numbers, radius: number): Face[] {
    return this.masterFaces.facesAlong({ point, direction }, radius, looksBack);
  }

  /** The nearest place where the line meets such a face, unless it is hidden. `size` is that of the slave's face. */
  firstHit(point: Numbers, direction: Numbers, size: number): Hit | undefined {
    const nearest = this.masterFaces.hits({ point, direction }, looksBack).at(0);
    return nearest && !this.isHidden(point, direction, nearest.distance, size) ? nearest : undefined;
  }

  /** Whether the slave cannot meet the place on the master that lies at `distance` along the line. */
  isHidden(point: Numbers, direction: Numbers, distance: number, size: number): boolean {
    if (Math.abs(distance) <= this.masterFaces.slack) return false;
    /** The way there, from this share of it on. */
    const wayFrom = (share: number): Line => {
      const ends = [share * distance, (1 + END_MARGIN) * distance];
      return { point, direction, from: Math.min(...ends), to: Math.max(...ends) };
    };
    // The line leaves the master's body first, as on the way to the next tooth of a gear.
    if (this.searchOn(this.master).hits(wayFrom(-END_MARGIN), isExit).length > 0) return true;
    if (Math.abs(distance) <= SHALLOW_SHARE * size || this.isSelfContact) return false;
    // The line passes through another part of the slave, as from the bore of a bush.
    if (this.searchOn(this.slave).hits(wayFrom(START_MARGIN), isEntry).length > 0) return true;
    return distance < 0 && this.hasShorterWayOut(add(point, distance / 2, direction), direction, -distance);
  }

  /**
   * Where two edges overlap, the bodies could part in either of two directions, and it is the shorter that is meant.
   * The overlap is `depth` long in this direction, and `inside` is a point in the middle of it.
   */
  private hasShorterWayOut(inside: Numbers, direction: Numbers, depth: number): boolean {
    const exit = this.searchOn(this.master).nearest(inside, depth / 2);
    if (!exit || -dot(exit.normal, direction) > CREASE) return false;
    const slave = this.searchOn(this.slave);
    const back = slave.hits({ point: inside, direction: scale(-1, exit.normal), from: -slave.slack }, isExit).at(0);
    return exit.distance + (back?.distance ?? 0) < depth;
  }

  private get isSelfContact(): boolean {
    return this.master.mesh.blocks === this.slave.mesh.blocks;
  }

  /** The whole surface of a body. Where a body touches itself, only the named part is the other side. */
  private searchOn(side: Surface): FaceSearch {
    const known = this.skins.get(side);
    if (known) return known;
    const search = new FaceSearch(side.mesh, this.isSelfContact ? side.faces : outerFaces(side.mesh));
    this.skins.set(side, search);
    return search;
  }
}
