// What the map shows now. main.js keeps this up to date, and the painters read it.

export const shown = {
  scene: undefined, // as scene.py describes it
  beams: [], // each one's `centre`, `cell` and `footprint`
  heat: undefined, // the layer's image, once it is decoded
};
