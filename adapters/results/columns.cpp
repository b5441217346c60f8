#include "adapters/results/columns.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using Getter = std::function<double(const Entry&)>;

Getter of(double Diagnosis::*member) {
    return [member](const Entry& e) { return e.diagnosis.*member; };
}

Getter of(double RunState::*member) {
    return [member](const Entry& e) { return e.diagnosis.control.*member; };
}

Getter of(double Conditions::*member) {
    return [member](const Entry& e) { return e.diagnosis.control.conditions.*member; };
}

Getter of_twin(double TwinState::*member) {
    return [member](const Entry& e) { return e.diagnosis.farm_run().*member; };
}

Getter of(double Solution::*member, double scale = 1) {
    return [member, scale](const Entry& e) { return scale * (e.solution.*member); };
}

Column flag_column() {
    Column column{"flag", "", "why a time needs care",
                  [](const Entry& e) { return static_cast<int>(e.solution.flag); }};
    for (int flag = 0; flag < flag_count; ++flag) column.labels.emplace_back(name_of(static_cast<Flag>(flag)));
    return column;
}

Column source_column() {
    static const std::vector<std::string> labels = split(
        ",twin,stress_ratio,height,rossby,given,stress_ratio_calibrated,height_calibrated,rossby_calibrated,flow,"
        "flow_calibrated",
        ',');
    const auto code = [](const Entry& e) {
        return std::ranges::find(labels, source_name(e.solution)) - labels.begin();
    };
    return {"zeta_source", "", "where zeta_used came from", code, labels};
}

std::vector<Column> weather_columns() {
    std::vector<Column> columns{
        flag_column(),
        {"U_F0", "m s-1", "farm-layer wind speed in the control run", of(&RunState::speed)},
        {"U_F", "m s-1", "farm-layer wind speed in the farm run", of_twin(&RunState::speed)},
        {"direction0", "degree", "hub-height wind from, in the control run", of(&RunState::direction)},
        {"direction", "degree", "hub-height wind from, in the farm run", of_twin(&RunState::direction)},
        {"beta", "1", "wind-speed reduction factor of the twin", of_twin(&TwinState::beta)},
        {"C_f0", "1", "undisturbed surface friction coefficient", of(&Diagnosis::cf0)},
        {"M", "1", "momentum availability factor", of_twin(&TwinState::m)},
        {"M_budget", "1", "momentum availability factor from the five terms", of_twin(&TwinState::m_budget)},
        {"zeta", "1", "wind extractability factor of the twin", of_twin(&TwinState::zeta)},
        {"tau_w0", "Pa", "streamwise surface stress in the control run", of(&RunState::tau_w)},
        {"tau_w", "Pa", "streamwise surface stress in the farm run", of_twin(&RunState::tau_w)},
        {"thrust", "Pa", "turbine drag per farm area", of_twin(&RunState::thrust)}};
    for (const bool control : {false, true}) {
        const auto add = [&](const std::string& name, const std::string& meaning, double Budget::*term) {
            columns.push_back({name + (control ? "0" : ""), "Pa",
                               meaning + (control ? " in the control run" : " in the farm run"),
                               [control, term](const Entry& e) {
                                   return (control ? e.diagnosis.control.budget : e.diagnosis.farm_run().budget).*term;
                               }});
        };
        add("X_adv", "momentum supplied by advection", &Budget::advection);
        add("X_dif", "momentum supplied by diffusion", &Budget::diffusion);
        add("X_pgf", "momentum supplied by the pressure gradient", &Budget::pressure);
        add("X_cor", "momentum supplied by the Coriolis force", &Budget::coriolis);
        add("X_uns", "momentum supplied by unsteadiness", &Budget::unsteadiness);
        add("residual", "the five terms less the sink", &Budget::residual);
    }

    append(columns, {{"length", "m", "length of the farm along the wind", of(&Diagnosis::length)},
                     {"stress_ratio", "1", "undisturbed stress at the top of the farm layer over that at the surface",
                      of(&Diagnosis::stress_ratio)},
                     {"h0", "m", "undisturbed boundary-layer height", of(&Conditions::boundary_layer_height)},
                     {"density", "kg m-3", "air density in the farm layer", of(&Conditions::density)},
                     {"power_fitch", "MW", "power that the Fitch scheme reports",
                      [](const Entry& e) { return e.diagnosis.farm_run().conditions.model_power / 1e6; }}});
    return columns;
}

}  // namespace

std::vector<std::string> Column::meanings() const {
    std::vector<std::string> meanings = labels;
    std::ranges::replace(meanings, "", "none");
    return meanings;
}

std::vector<Column> columns_of(Stage stage, bool climate) {
    std::vector<Column> columns = weather_columns();
    const Column twin_upstream{"upstream_slowdown_twin", "1",
                               "share by which the wind 2 km ahead is slower in the farm run",
                               of_twin(&TwinState::upstream)};
    if (stage == Stage::Diagnose) {
        columns.push_back(twin_upstream);
        return columns;
    }
    append(columns,
           {{"zeta_used", "1", "wind extractability factor of the coupled solution", of(&Solution::zeta)},
            {"beta_coupled", "1", "coupled wind-speed reduction factor", of(&Solution::beta)},
            {"C_T_star", "1", "internal thrust coefficient", of(&Solution::ct_star)},
            {"eta_ext", "1", "external efficiency", [](const Entry& e) { return cube(e.solution.beta); }},
            {"eta_int", "1", "internal efficiency", of(&Solution::eta_int)},
            {"eta_rot", "1", "rotor efficiency", of(&Solution::eta_rot)},
            {"power_gross", "MW", "power with each turbine alone in the undisturbed wind",
             of(&Solution::power_gross, 1e-6)},
            {"power_no_blockage", "MW", "power with turbine wakes but no farm-scale slowdown",
             of(&Solution::power_no_blockage, 1e-6)},
            {"power", "MW", "coupled power", of(&Solution::power, 1e-6)},
            {"power_optimal", "MW", "coupled power at the best thrust setting", of(&Solution::power_optimal, 1e-6)},
            {"U_corrected", "m s-1", "free-stream speed for a wake model", of(&Solution::free_stream)}});
    if (stage == Stage::Couple) {
        append(
            columns,
            {{"z0", "m", "roughness of the farm in the farm run", [](const Entry& e) { return e.trial.z0; }},
             {"z0_next", "m", "roughness of the farm for the next run", [](const Entry& e) { return e.trial.z0_next; }},
             {"drag", "1", "coefficient of the drag at rotor height in the farm run",
              [](const Entry& e) {
                  return e.farm.footprint.as_drag ? e.diagnosis.farm_run().conditions.rotor_drag : missing;
              }},
             {"drag_next", "1", "coefficient of the drag at rotor height for the next run",
              [](const Entry& e) { return e.trial.drag_next; }}});
    }
    append(
        columns,
        {{"power_alone", "MW", "coupled power without the wakes of other farms", of(&Solution::power_alone, 1e-6)},
         {"zeta_alone", "1", "wind extractability factor without the wakes of other farms", of(&Solution::zeta_alone)},
         {"upstream_slowdown", "1", "share by which the farm slows the wind 2 km ahead, by the flow model",
          [](const Entry& e) { return e.solution.flow.upstream; }},
         twin_upstream,
         {"U_rotor0", "m s-1", "rotor-equivalent wind speed in the control run", of(&Conditions::rotor_speed)},
         {"power_wakes_only", "MW",
          "power with the farm's own wakes, but no other farm and no blockage of the first row",
          of(&Solution::power_wakes_only, 1e-6)}});
    if (climate) columns.push_back({"hours", "h", "part of a year for which the state stands", of(&Diagnosis::hours)});
    columns.push_back(source_column());
    return columns;
}

}  // namespace twoscale
