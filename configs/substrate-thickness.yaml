# yaml-language-server: $schema=failmap.schema.json
# What the substrates' thickness does to the map: the same contour, in shear and in tension.
sweep:
  loading: [shear, tension]
series:
  geometry.substrate_thickness_over_h: [3, 30, 300, null]
plot:
  levels: [0.4]
  panel: true
  size: [8, 5]
