// What a slave sees of its master.
import { dot, normalize, type Numbers, subtract } from '../linalg/vector.js';
import { boxAround, type BoxTree, boxTree, itemsAlong } from '../mesh/box-tree.js';
import { areaVector, isInside, shapeAlong } from '../mesh/geometry.js';
import { combine, diameterOf, type Face, type Mesh, pointsOf } from '../mesh/mesh.js';
import { skinOf } from '../mesh/topology.js';
import type { Surface } from './surface.js';

interface Hit {
  readonly face: Face;
  readonly shape: number[];
  readonly distance: number;
}

/** A face that is seen at more than 80° from its normal is only grazed, and its distance means nothing. */
const GRAZING = Math.cos((80 * Math.PI) / 180);

/** Finds the faces of a surface that lie along lines. */
class Search {
  private readonly normals: Float64Array[];
  private readonly tree: BoxTree;
  readonly slack: number;

  /** It finds those whose normal `isTurned` to the line, by the cosine between them. */
  constructor(
    private readonly surface: Surface,
    private readonly isTurned: (cosine: number) => boolean,
  ) {
    const corners = surface.faces.map((face) => pointsOf(surface.mesh, face));
    this.normals = corners.map((points) => normalize(areaVector(points)));
    this.tree = boxTree(corners.map(boxAround));
    this.slack = 1e-9 * diameterOf(this.tree);
  }

  facesAlong(point: Numbers, direction: Numbers, radius: number): Face[] {
    return itemsAlong(this.tree, point, direction, radius)
      .filter((f) => this.isTurned(dot(this.normals[f], direction)))
      .map((f) => this.surface.faces[f]);
  }

  /** Nearest first. */
  hits(point: Numbers, direction: Numbers): Hit[] {
    const hits = this.facesAlong(point, direction, this.slack).flatMap((face) => {
      const corners = pointsOf(this.surface.mesh, face);
      const shape = shapeAlong(corners, direction)(point);
      return isInside(shape)
        ? [{ face, shape, distance: dot(subtract(combine(shape, corners), point), direction) }]
        : [];
    });
    return hits.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
  }
}

/** The faces of the master that look back along a line. */
export class Sight extends Search {
  private backs?: Search;

  constructor(
    private readonly master: Surface,
    private readonly slaveMesh: Mesh,
  ) {
    super(master, (cosine) => cosine < -GRAZING);
  }

  /** Whether the line leaves the master's body before the place at `distance`, as on the way to the next tooth of a gear. */
  isHidden(point: Numbers, direction: Numbers, distance: number): boolean {
    if (Math.abs(distance) <= this.slack) return false;
    const { mesh, faces } = this.master;
    this.backs ??= new Search(
      { mesh, faces: mesh === this.slaveMesh ? faces : skinOf(mesh) },
      (cosine) => cosine > 1e-6,
    );
    return this.backs.hits(point, direction).some((hit) => Math.abs(hit.distance / distance - 0.5) < 0.5 + 1e-9);
  }
}
