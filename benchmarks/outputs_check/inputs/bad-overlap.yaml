materials: {substrate: steel, layer: araldite-av138}
geometry:
  specimen: single-lap
  thickness: 3 mm
  substrate_thickness: 3 mm
  width: 25 mm
  overlap: 0.001 mm
