#include "twoscale/plugin/workflow/inline_coupler.hpp"

#include <fmt/core.h>

#include <cstring>
#include <ctime>
#include <fstream>

#include "twoscale/coupler/budget/drag.hpp"
#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/hindcast/hindcast.hpp"
#include "twoscale/coupler/parallel/packing.hpp"
#include "twoscale/plugin/workflow/analysis.hpp"
#include "twoscale/plugin/workflow/farms.hpp"
#include "twoscale/plugin/workflow/options.hpp"
#include "twoscale/plugin/workflow/point.hpp"

namespace twoscale {
namespace {

/// A gathered column holds these, and then u, v, thickness and density for each level.
enum Surface { Owners, Friction, Bare, Roughness, Levels, SurfaceValues };

float& at(const twoscale_field& field, int i, int j, int k = 0) {
    return field.data[i * field.stride_i + j * field.stride_j + k * field.stride_k];
}

/// Calls `use(cell, i, j)` for each cell of a window that the patch owns, with i and j in the patch.
template <class Patch, class Use>
void for_own_cells(const Window& window, const Patch& patch, Use use) {
    for (int j = std::max(window.j, patch.j_first); j < std::min(window.j + window.ny, patch.j_first + patch.ny); ++j) {
        for (int i = std::max(window.i, patch.i_first); i < std::min(window.i + window.nx, patch.i_first + patch.nx);
             ++i) {
            use((j - window.j) * window.nx + i - window.i, i - patch.i_first, j - patch.j_first);
        }
    }
}

/// Makes a frame of a window's columns, and returns the bare surface's roughness.
Field assemble(Frame& frame, const Farm& farm, const double* column, int stride) {
    const Window& window = farm.footprint.window;
    int levels = (stride - SurfaceValues) / 4;
    for (std::ptrdiff_t cell = 0; cell < window.cells(); ++cell) {
        const double* own = column + cell * stride;
        if (own[Owners] == 1) levels = std::min(levels, static_cast<int>(own[Levels]));
    }
    for (Field* field : {&frame.u, &frame.v, &frame.density, &frame.height}) field->reset(window.nx, window.ny, levels);
    frame.interface.reset(window.nx, window.ny, levels + 1);
    Field bare = frame.z0 = Field(window.nx, window.ny, 1);
    Field friction = bare;
    for (int cell = 0; cell < window.cells(); ++cell) {
        const double* level = column + SurfaceValues;
        bool sound = column[Bare] > 0 && known(column[Friction] + column[Roughness]);
        for (int k = 0; k < levels; ++k, level += 4) {
            frame.u(k, cell) = level[0];
            frame.v(k, cell) = level[1];
            frame.interface(k + 1, cell) = frame.interface(k, cell) + level[2];
            frame.height(k, cell) = frame.interface(k, cell) + level[2] / 2;
            frame.density(k, cell) = level[3];
            sound = sound && known(level[0] + level[1]) && level[2] > 0 && level[3] > 0;
        }
        if (column[Owners] != 1 || !sound || frame.interface(levels, cell) < farm.footprint.layer_height) {
            throw InputError(fmt::format("the host's fields over farm \"{}\" {}", farm.name,
                                         column[Owners] != 1 ? "have a cell that no patch or several patches own"
                                         : !sound            ? "hold a value that is not finite, or not positive"
                                                             : "do not reach the top of the farm layer"),
                             "Hand over each cell once, without halos, on the control run's grid and levels.");
        }
        friction(0, cell) = column[Friction];
        bare(0, cell) = column[Bare];
        frame.z0(0, cell) = std::max(column[Roughness], column[Bare]);
        column += stride;
    }
    set_stress(frame, friction);
    return bare;
}

void warn_of_gaps(const std::vector<Row>& rows, const std::string& source, Warnings& warnings) {
    std::vector<Time> times;
    for (const Row& row : rows) {
        if (known(row.control.speed)) times.push_back(row.time());
    }
    const std::vector<bool> gaps = find_gaps(times);
    const auto first = std::find(gaps.begin(), gaps.end(), true);
    if (first == gaps.end()) return;
    warnings.add(
        fmt::format("The control run {} has {} gap(s), the first after {}. A host that goes more than one output step "
                    "into a gap is stopped.",
                    source, std::count(first, gaps.end(), true), iso_time(times[first - gaps.begin()])));
}

}  // namespace

InlineCoupler::InlineCoupler(Communicator& comm, const std::string& case_path, int nx, int ny) : comm_(comm) {
    Case settings = load_case(comm, case_path);
    require_weather_model(settings, "in-line coupling");
    settings.farm_run.clear();  // the host is the farm run
    settings.clusters.clear();
    settings.extractability = {.model = "height"};  // no ζ is needed, and so no profile is read
    settings.neighbours.clear();
    options_ = loop_options(settings);
    Study study = open_study(comm, settings);
    const Results results = diagnose_study(comm, study, Stage::Hindcast, true);
    std::string bytes;
    comm.on_root([&] {
        require_whole_domain(study);
        if (nx != study.domain.nx || ny != study.domain.ny) {
            throw InputError(fmt::format("{} is for a grid of {} × {} cells, and the host's has {} × {}", case_path,
                                         study.domain.nx, study.domain.ny, nx, ny),
                             "Give the case of this domain.");
        }
        source_ = study.control.files.front();
        domain_ = study.domain;
        log_ = settings.output_folder() / "inline_warnings.txt";
        warnings_ = results.warnings;
        const std::vector<Row>& rows = results.farms.front().rows;
        if (rows.front().time() == rows.front().control.start) first_time_ = rows.front().time();
        warn_of_gaps(rows, source_, warnings_);
        saturated_since_.assign(results.farms.size(), unknown_start);
        for (const FarmResult& result : results.farms) {
            if (!result.farm.footprint.fitch.turbines.empty())
                throw InputError(
                    case_path + ": in-line coupling sets a roughness or a drag, and a farm is declared as fitch",
                    "Remove its representation.");
            farms_.push_back(result.farm);
            diameters_.push_back(result.farm.local.diameter());
            models_.push_back(internal_model_for(result.farm, settings, typical_friction(result.rows)).model);
            controls_.emplace_back(result.rows);
            Window& window = footprints_.emplace_back(result.farm.footprint).window;
            window.i += static_cast<int>(study.domain_offset.x);
            window.j += static_cast<int>(study.domain_offset.y);
            levels_ = std::max(
                levels_,
                3 + static_cast<int>(value_or(
                        quantile(
                            collect(result.rows, [](const Row& row) { return row.control.conditions.levels_in_layer; }),
                            1),
                        0)));
        }
        case_path_ = case_path;
        log_warnings();
        bytes = pack(footprints_, levels_, diameters_);
    });
    comm.broadcast(bytes);
    unpack(bytes, footprints_, levels_, diameters_);
    states_.resize(footprints_.size());
}

void InlineCoupler::gather(const twoscale_patch& patch) {
    const std::size_t stride = SurfaceValues + 4 * levels_;
    std::size_t size = 0;
    for (const Footprint& footprint : footprints_) size += footprint.window.cells() * stride;
    columns_.assign(size, 0);
    double* first = columns_.data();
    for (const Footprint& footprint : footprints_) {
        for_own_cells(footprint.window, patch, [&](int cell, int i, int j) {
            double* column = first + cell * stride;
            column[Owners] = 1;
            column[Friction] = at(patch.friction_velocity, i, j);
            column[Bare] = at(patch.bare_z0, i, j);
            column[Roughness] = at(patch.z0, i, j);
            column[Levels] = std::min(levels_, patch.levels);
            column += SurfaceValues;
            for (int k = 0; k < std::min(levels_, patch.levels); ++k) {
                for (const twoscale_field* field : {&patch.u, &patch.v, &patch.thickness, &patch.density})
                    *column++ = at(*field, i, j, k);
            }
        });
        first += footprint.window.cells() * stride;
    }
    comm_.sum(columns_);  // exact, since all but one of the terms are zero
}

void InlineCoupler::steer_farms(Time time) {
    const double* first = columns_.data();
    Frame frame{time};
    for (std::size_t n = 0; n < farms_.size(); ++n) {
        if (!controls_[n].covers(time))
            throw InputError(
                fmt::format("the control run {} does not reach {}, or has a gap there", source_, iso_time(time)),
                "Give a control run of the whole period.");
        const Field bare = assemble(frame, farms_[n], first, SurfaceValues + 4 * levels_);
        states_[n] = steer(frame, bare, farms_[n], *models_[n], controls_[n], options_);
        watch(n, time);
        first += static_cast<std::ptrdiff_t>(farms_[n].footprint.window.cells()) * (SurfaceValues + 4 * levels_);
    }
}

void InlineCoupler::watch(std::size_t farm, Time time) {
    const Steering& now = states_[farm];
    // The farm has not yet had time to slow anything.
    if (std::abs(time - first_time_) <= 60 && std::abs(now.beta - 1) > 0.03) {
        warnings_.add(
            fmt::format("At its start the host's wind over farm \"{}\" is not that of the control run {}. Is the case "
                        "for this domain and this run?",
                        farms_[farm].name, source_));
    }
    saturated_since_[farm] = now.saturated ? std::min(saturated_since_[farm], time) : unknown_start;
    if (time - saturated_since_[farm] >= 1800) {
        warnings_.add(
            fmt::format("The roughness of farm \"{}\" has been at its bound for half an hour, and gives less drag than "
                        "the turbines would. Raise loop.max_z0_fraction to deliver it.",
                        farms_[farm].name));
    }
}

/// For a host that never asks for them. A folder that cannot be written is no reason to stop the model.
void InlineCoupler::log_warnings() {
    if (logged_ == warnings_.all().size()) return;
    std::error_code ignored;
    std::filesystem::create_directories(log_.parent_path(), ignored);
    std::ofstream log(log_, std::ios::app);
    // Other domains and restarts share the file, so it only grows.
    if (logged_ == 0) log << case_path_ << ", opened by a host at " << iso_time(std::time(nullptr)) << ":\n";
    for (; logged_ < warnings_.all().size(); ++logged_) log << "warning: " << warnings_.all()[logged_] << '\n';
}

const char* InlineCoupler::take_warning() {
    return taken_ < warnings_.all().size() ? warnings_.all()[taken_++].c_str() : nullptr;
}

void InlineCoupler::check_place(int i, int j, Vec2 position) {
    std::vector<double> places(4 * static_cast<std::size_t>(comm_.size()));
    const std::array<double, 4> own{1.0 * i, 1.0 * j, position.x, position.y};
    std::copy(own.begin(), own.end(), places.begin() + std::ptrdiff_t{4} * comm_.rank());
    comm_.sum(places);
    comm_.on_root([&] {
        for (std::size_t n = 0; n < places.size() && domain_.geographic; n += 4) {
            const Vec2 cell{places[n], places[n + 1]};
            const Vec2 place{places[n + 2], places[n + 3]};
            if (cell.x < 0 || norm(locate(domain_, place) - cell) < 0.1) continue;
            throw InputError(
                fmt::format("the host's cell ({}, {}), counted from 1, lies at {}, which is not where {} has it",
                            cell.x + 1, cell.y + 1, describe(domain_, place), domain_.source),
                "Give the case of this domain. A moving nest cannot be coupled.");
        }
    });
}

void InlineCoupler::scatter(const twoscale_patch& patch) const {
    std::map<std::pair<int, int>, double> added;
    for (std::size_t n = 0; n < footprints_.size(); ++n) {
        for_own_cells(footprints_[n].window, patch, [&](int cell, int i, int j) {
            if (footprints_[n].share[cell] > 0) added[{i, j}] += footprints_[n].share[cell] * states_[n].added_drag;
        });
    }
    for (const auto& [cell, drag] : added) {
        const auto [i, j] = cell;
        const double height = at(patch.thickness, i, j) / 2;
        at(patch.z0, i, j) =
            drag > 0 ? static_cast<float>(roughness_for(neutral_drag(at(patch.bare_z0, i, j), height) + drag, height))
                     : 0;
    }
}

void InlineCoupler::give_rotor_drag(const twoscale_rotors& rotors) {
    const std::array fields{&rotors.drag, &rotors.hub_height, &rotors.diameter, &rotors.layer_height};
    std::map<std::pair<int, int>, std::array<double, 5>> sums;  // those four and the share, each times the share
    for (std::size_t n = 0; n < footprints_.size(); ++n) {
        const Footprint& footprint = footprints_[n];
        if (!footprint.as_drag) continue;
        const std::array<double, 5> own{states_[n].rotor_drag, footprint.hub_height, diameters_[n],
                                        footprint.layer_height, 1};
        for_own_cells(footprint.window, rotors, [&](int cell, int i, int j) {
            for (std::size_t m = 0; m < own.size() && footprint.share[cell] > 0; ++m)
                sums[{i, j}].at(m) += footprint.share[cell] * own.at(m);
        });
    }
    for (std::size_t m = 0; m < fields.size() && !sums.empty(); ++m) {
        if (fields.at(m)->data == nullptr)
            throw InputError("a field of the host's rotors is null, or has another shape than the rest",
                             "Hand over all four on the same cells.");
        for (const auto& [cell, sum] : sums)
            at(*fields.at(m), cell.first, cell.second) = static_cast<float>(m == 0 ? sum[0] : sum.at(m) / sum.back());
    }
    drag_waits_ = false;
}

void InlineCoupler::update(const std::string& time, const twoscale_patch& patch) {
    const auto now = parse_time(time);
    const bool empty = patch.nx <= 0 || patch.ny <= 0;
    comm_.together([&] {
        if (drag_waits_) {
            throw InputError("the case has a farm as drag at rotor height, and the host does not take that drag",
                             "For WRF, run `twoscale hook install --inline` again and rebuild. Another host calls "
                             "twoscale_rotor_drag.");
        }
        if (!now)
            throw InputError(fmt::format("the host's time \"{}\" is not a date", printable(time)),
                             "Write it as 2024-03-10_02:00:00.");
        for (const twoscale_field* field : {&patch.u, &patch.v, &patch.thickness, &patch.density,
                                            &patch.friction_velocity, &patch.bare_z0, &patch.z0}) {
            if (empty || (field->data != nullptr && patch.levels >= 2)) continue;
            throw InputError(
                "a field of the host's patch is null, has another shape than the rest, or has under two levels",
                "Hand over all seven fields on the same cells.");
        }
    });
    gather(patch);
    std::string bytes(states_.size() * sizeof(Steering), '\0');
    comm_.on_root([&] {
        steer_farms(now.value_or(0));
        log_warnings();
        std::memcpy(bytes.data(), states_.data(), bytes.size());
    });
    comm_.broadcast(bytes);
    std::memcpy(static_cast<void*>(states_.data()), bytes.data(), bytes.size());
    scatter(patch);
    drag_waits_ = std::any_of(footprints_.begin(), footprints_.end(),
                              [](const Footprint& footprint) { return footprint.as_drag; });
}

}  // namespace twoscale
