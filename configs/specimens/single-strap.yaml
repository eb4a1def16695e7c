# yaml-language-server: $schema=../failmap.schema.json
# Two aluminium plates, joined by one strap. The strap bends over the gap, so the crack starts there.
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: araldite-av138
geometry:
  specimen: single-strap
  thickness: 0.2 mm
  width: 25 mm
  free_length: 60 mm
  substrate_thickness: 3 mm          # of the strap, and by default of the plates
  overlap: 40 mm                     # on each plate
  gap: 2 mm
joint:
  force: 2 kN
