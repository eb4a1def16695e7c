# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.0.0
name: table2
kind: mode-mix
model: full-field
geometry: {c_over_h: 0.001}
grid:
  x_over_h: [0.0]
plot:
  formats: [png]
  title: 'Table 2: mode mix at the tip'
  title_math: false
  dpi: 200
  panel: false
series:
  materials.nu: ['0', '0.3', '0.49']
  materials.modulus_ratio: ['3', '10', '100', '1000']
# sha256 9de789aac200ae37bd4c06f90cc747182a43f06ef9e26648e7ae2f2a82647e34 png
# sha256 fa028c8dbfb02551dc4332a1ac211b03186b0619de5c8461328e31db1e50474b csv
