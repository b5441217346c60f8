#pragma once

#include <optional>

#include "coupler/farm/grid.hpp"
#include "coupler/hindcast/options.hpp"
#include "coupler/hindcast/typical.hpp"
#include "coupler/internal/models.hpp"
#include "coupler/parallel/transfer.hpp"
#include "plugin/api/inline_columns.hpp"
#include "plugin/api/inline_warnings.hpp"

namespace twoscale {

/// The work behind the C API. Each farm is steered on one of the ranks that hold its cells, to which the others send
/// their columns. That rank sees the whole farm, so the result does not depend on how the host divides its grid.
class InlineCoupler {
public:
    /// Collective, as are `check_place` and `update`.
    InlineCoupler(Communicator& comm, const std::string& case_path, int nx, int ny);

    /// Throws InputError unless the cell (i, j) of the whole grid lies there in the case's grid too. Each rank names
    /// one of its own cells, or a negative i.
    void check_place(int i, int j, Vec2 position);
    void update(const std::string& time, const HostCells& cells, const HostAir& air);
    /// For this rank alone.
    void give_rotor_drag(const HostLayout& layout, const HostRotors& rotors);
    /// The cells of the last update.
    [[nodiscard]] const std::optional<HostLayout>& layout() const { return layout_; }
    [[nodiscard]] const std::vector<Steering>& states() const { return states_; }
    /// On rank 0, the oldest warning that has not been taken; otherwise null. It lasts until the next call.
    [[nodiscard]] const char* take_warning() { return warnings_ ? warnings_->take() : nullptr; }

private:
    /// This rank's part in a farm that it holds or steers.
    struct Duty {
        std::size_t farm;
        FarmRanks ranks;
        std::vector<HostColumns> columns;     ///< of each holder if this rank steers, and otherwise its own
        std::optional<std::size_t> own;       ///< which of those it reads from the host
        std::vector<HostPlace> places = {};   ///< of those
        std::vector<CellRotors> rotors = {};  ///< which the steerer of a farm as drag sends to its holders
    };

    [[nodiscard]] Time check_call(const std::string& time, const HostCells& cells, const HostAir& air) const;
    void plan(HostLayout layout);
    /// Builds the farm's turbine model, unless this rank has it already. It is null under the default models.
    const InternalModel* model_of(std::size_t farm);
    [[nodiscard]] Steering steer_farm(Time time, Duty& duty);
    void steer_farms(Time time);
    void give_roughness(const HostAir& air) const;

    Communicator& comm_;
    LoopOptions options_;
    HindcastOptions models_;
    Grid domain_;
    std::function<Vec2(int)> cell_position_;  ///< on a mesh, of which the domain holds only the cells round the farms
    std::string source_;                      ///< the control run's first file
    std::vector<Farm> farms_;
    std::vector<TypicalAir> typical_;
    std::vector<ControlSeries> control_;
    std::map<std::size_t, Turbines> turbines_;
    std::vector<Footprint> footprints_;  ///< in the host's indices
    int levels_ = 0;                     ///< the most that are read
    std::vector<Steering> states_;
    bool has_drag_ = false;    ///< whether a farm is drag at rotor height
    bool drag_waits_ = false;  ///< the host has not taken the last update's

    // These hold until any rank's cells change.
    std::optional<HostLayout> layout_;
    std::vector<Duty> duties_;
    std::vector<Transfer> transfers_;  ///< these point into the duties' columns
    std::vector<Transfer> answers_;    ///< and these into their rotors
    std::vector<int> steerers_;        ///< by farm
    Frame frame_;

    std::optional<InlineWarnings> warnings_;  ///< on rank 0
};

}  // namespace twoscale
