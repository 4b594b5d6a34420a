// Makes a model independent of its mesh files, so that an explorer can solve it in the browser.
import type { Model } from '../../model/model.js';
import { checkModel } from '../../model/check-model.js';

/** A browser has no files. Their meshes go into the model, with all that its warnings about them need. */
export async function withInlineMeshes(model: Model): Promise<Model> {
  const checked = await checkModel(model);
  const paths = checked.bodies.map(({ mesh }) => mesh.source?.path);
  const bodies = model.bodies.map((body, b) => {
    const { inline, refine, warp, warnings, caveats, source } = checked.bodies[b].mesh;
    if (!source) return body;
    // The page may be published, so a number stands in for the path.
    const path = String(paths.indexOf(source.path));
    const $origin = { warnings, caveats, source: { path, nodes: Array.from(source.nodes) } };
    return { ...body, mesh: { inline, refine, warp: warp?.map(({ given }) => given), $origin } };
  });
  return { ...model, bodies } as Model;
}
