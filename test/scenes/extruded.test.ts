import { setWarningHandler } from 'volume-penalization';
import { mismatches, seeds } from './common';
import { createExtrudedScene, extrudedResults } from './extruded';

setWarningHandler(() => {});

test.each(seeds(12))(
  'scene %i, drawn out along an axis, has the fields and the loads that it has in 2D',
  (seed) => {
    const scene = createExtrudedScene(seed);
    const [{ forces, torques, ...fields }, extruded] = [
      extrudedResults(scene),
      extrudedResults(scene, seed % 3),
    ];
    expect(mismatches(extruded, fields, 1e-3)).toEqual([]);
    // The two have different facets.
    expect(mismatches(extruded, { forces, torques }, 6e-3)).toEqual([]);
  },
);
