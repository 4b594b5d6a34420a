import type { InlineMesh } from '../mesh/inline.js';
import { InputError } from '../runtime/errors.js';

/** What to say to a model that uses a certain name of a mesh file. */
export interface NameCaveat {
  readonly name: string;
  readonly message: string;
  /** Supports use a group's nodes; loads and contacts use its faces. Default: it concerns both. */
  readonly only?: 'nodes' | 'faces';
  /** The name stands for nothing, and is refused. */
  readonly isLost?: boolean;
}

export interface LoadedMesh {
  readonly inline: InlineMesh;
  readonly warnings: readonly string[];
  readonly caveats: readonly NameCaveat[];
  /** The file, by a path that is the same however it was named, and the place in it of each of the body's nodes. */
  readonly source: { readonly path: string; readonly nodes: Int32Array };
}

/** What is known of a mesh file besides its mesh. */
export type MeshOrigin = Omit<LoadedMesh, 'inline'>;

/** How `mesh.file` is read. Node puts its reader here. */
export const meshFiles: { load(path: string, groups?: readonly string[]): Promise<LoadedMesh> } = {
  load: () => Promise.reject(new InputError('Files can be read in Node only. Use mesh.inline.')),
};
