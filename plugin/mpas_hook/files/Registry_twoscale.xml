<!-- twoscale: the namelist key and the state of the wind-farm hook. -->
<nml_record name="twoscale" in_defaults="true">
  <nml_option name="config_twoscale_case" type="character" default_value="none" units="-"
              description="case file for in-line coupling" possible_values="a path, or none"/>
</nml_record>

<var_struct name="twoscale" time_levs="1">
  <var name="farm_time" type="text" dimensions="Time" units="YYYY-MM-DD_hh:mm:ss"
       description="time of a record of the farm that has just been read, or blank"/>
  <var name="farm_z0" type="real" dimensions="nCells Time" units="m"
       description="wind farm roughness length, zero where there is no farm"/>
  <var name="farm_z0_rate" type="real" dimensions="nCells Time" units="s^{-1}"
       description="rate of change of the logarithm of farm_z0"/>
  <var name="farm_drag" type="real" dimensions="nCells Time" units="unitless"
       description="wind farm thrust per area over the dynamic pressure of the farm layer"/>
  <var name="farm_drag_rate" type="real" dimensions="nCells Time" units="s^{-1}"
       description="rate of change of farm_drag"/>
  <var name="farm_hub" type="real" dimensions="nCells Time" units="m"
       description="hub height of the farm"/>
  <var name="farm_rotor" type="real" dimensions="nCells Time" units="m"
       description="rotor diameter of the farm"/>
  <var name="farm_layer" type="real" dimensions="nCells Time" units="m"
       description="height of the farm layer"/>
  <var name="farm_bare_ust" type="real" dimensions="nCells Time" units="m s^{-1}"
       description="friction velocity of the surface under the farm"/>
  <var name="farm_bare_z0" type="real" dimensions="nCells Time" units="m"
       description="roughness length of the surface under the farm"/>
  <var name="farm_thrust_u" type="real" dimensions="nCells Time" units="Pa"
       description="eastward thrust per area that farm_drag took"/>
  <var name="farm_thrust_v" type="real" dimensions="nCells Time" units="Pa"
       description="northward thrust per area that farm_drag took"/>
</var_struct>
