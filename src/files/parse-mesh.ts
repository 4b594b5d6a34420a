// Parses a mesh file for a host. The reader is imported on first use, so that a small solve starts quickly.
import type { LoadedMesh } from '../model/mesh-files.js';
import type { HostFile, MeshSource } from '../runtime/host.js';

export async function parseMesh({ bytes, realPath }: HostFile): Promise<MeshSource<LoadedMesh>> {
  const { readGmsh } = await import('../formats/gmsh/read.js');
  const { bodyMesh } = await import('../formats/gmsh/body.js');
  const contents = readGmsh(bytes);
  return { select: (groups) => bodyMesh(contents, groups, realPath) };
}
