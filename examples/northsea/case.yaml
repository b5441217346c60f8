# 144 turbines in the North Sea, in a cut of real WRF 4.7.1 twin runs.
# The weather is scripted: it shows how twoscale works, and says nothing about a real site.
control: control/wrfout_d01_*
farm_run: farm/wrfout_d01_*     # the farm as a roughness of 0.5 m
grid: grid_d01.nc               # the whole domain, since the output is cropped
farms:
  - name: North Sea
    turbines: turbines.csv
    turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}
    boundary: boundary.geojson
