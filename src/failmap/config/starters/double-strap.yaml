# A double strap joint: two plates end to end, with a strap on each face. Its numbers are examples: replace each with your own.
#   failmap assess THIS-FILE --report     says whether it holds, and writes a report to sign
#   failmap plot THIS-FILE                draws its map
version: 1

materials:
  substrate:                         # the straps (the outer adherends)
    name: aluminium                  # nominal E and nu; or give E and nu from its certificate
    yield_stress: 280 MPa            # the 0.2% proof stress, from its certificate; first yield counts as failure
  second_substrate:                  # the two plates
    name: steel                      # nominal E and nu; or give E and nu from its certificate
    yield_stress: 355 MPa            # the 0.2% proof stress, from its certificate; first yield counts as failure
  layer:                             # the adhesive. These values are Araldite 2015's, from Viana et al. (2019)
    E: 1850 MPa                      # from a tensile test of the bulk adhesive, or its datasheet
    nu: 0.33                         # from the same test
    shear_yield: 14.6 MPa            # from a thick adherend shear test; a datasheet's lap shear strength is not this
    G_IIc: 4.7 N/mm                  # mode II toughness, from an end-notched flexure test at your bondline thickness
    tensile_yield: 12.63 MPa         # from the tensile test
    G_Ic: 0.43 N/mm                  # mode I toughness, from a double cantilever beam test at your bondline thickness

geometry:
  specimen: double-strap
  thickness: 0.2 mm                  # of the bondline: from its spacers, or measured on a section
  substrate_thickness: 3 mm          # of each strap, from the drawing
  width: 25 mm                       # across the joint, from the drawing
  second_substrate_thickness: 6 mm   # of each plate, from the drawing
  overlap: 30 mm                     # the bonded length on each plate, from the drawing
  gap: 1 mm                          # between the ends of the plates; 0 mm for a crack through a plate
  free_length: 60 mm                 # from the end of the strap to the grip or the next support
  # taper_length: 15 mm              # of the chamfer at each end of each strap, from the drawing
  # tip_thickness: 0.5 mm            # at the thin end of that chamfer

joint:
  force: 12 kN                       # the design load on the whole joint, from your load case
  # required_reserve: 1.5            # your factor of safety; by default 1
  # crack_length: 2 mm               # the longest that inspection could miss; by default as long as the bondline is thick

kind: design-map
axes:                                # x, then y: any two numeric keys, over the sizes that you could order
  geometry.overlap: {min: 5 mm, max: 80 mm}
  geometry.substrate_thickness: {min: 1 mm, max: 6 mm}
