%YAML:1.0
image: "C:\maps\Office.PNG"
resolution: '5e-2'
origin:
- &zero 0
- *zero
- -nan
negate: false
occupied_thresh: 0.65
free_thresh: 0.25
mode: Scale
