materials: {substrate: aluminium, layer: araldite-2015}
geometry: {specimen: double-lap, thickness: 0.5 mm, substrate_thickness: 3 mm, width: 25 mm, overlap: 20 mm}
fe: {refinement: 0.5}
