#pragma once

#include "coupler/internal/alignment.hpp"

namespace twoscale {

/// Shares a farm's energy among its turbines. The wake model and the flow model say how the wind differs between them,
/// and the farm's own power sets its level. Like times are pooled, so a long record costs little more than a short one.
class TurbineShares {
public:
    /// The farm at one time. Speeds are at the standard density.
    struct Moment {
        double hours;
        double direction;
        double undisturbed;   ///< the wind of a lone turbine
        double free_stream;   ///< the wake model's
        double own_slowdown;  ///< the part of 1 − β that the farm causes itself
        double power;         ///< W
        double power_alone;
        std::size_t field;  ///< the number of the flow model's field that holds
    };
    /// The shares by which the flow model slows the wind at each turbine. Either may be empty.
    struct Field {
        std::vector<double> own;
        std::vector<double> others;
    };
    /// By turbine, MWh.
    struct Energies {
        std::vector<double> gross;
        std::vector<double> net;
        std::vector<double> alone;

        /// Either side may be empty.
        Energies& operator+=(const Energies& other);
        template <class Archive>
        void serialize(Archive& archive) {
            archive(gross, net, alone);
        }
    };
    /// The compass is cut into this many equal parts, which can be worked out apart.
    static constexpr int parts = 12;

    /// As for WakeModel. The layout must outlive the object.
    TurbineShares(const Layout& layout, double cf0, double spread);

    void add(const Moment& moment);
    /// The sums alone: load them into an object that was made with the same arguments.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(gross_by_type_, pools_);
    }

    /// Each of the parts from `first` up to but not including `end`. Adjoining parts share a third of their work.
    /// Part 0 has all of the gross energy. Over all parts and turbines, each energy sums to that of the moments.
    [[nodiscard]] std::vector<Energies> energies(std::span<const Field> fields, int first, int end) const;

private:
    /// Like moments of one whole degree. All but the first two are sums by hours.
    struct Pool {
        int speed = 0;  ///< the whole metres per second of the free stream
        int field = 0;  ///< or `unwaked`
        double hours = 0;
        double undisturbed = 0;
        double own_slowdown = 0;
        double power = 0;
        double power_alone = 0;
    };
    /// In a wind so strong that no wake costs any power, neither the direction nor the field matters.
    static constexpr int unwaked = -1;
    class Patterns;

    void add_to_pools(int direction, const Pool& more);
    /// Adds a pool's net energy, and its energy alone, to the turbines'. `wakes` is empty if it is not waked.
    void share_pool(const Pool& pool, const Alignment::Pattern& wakes, const Field& field, Energies& energies) const;
    /// Adds a pool's energy at `power` to the turbines', whose winds are in proportion to `pattern`.
    void share(const Pool& pool, double power, const std::vector<double>& pattern, std::vector<double>& energies) const;

    const Layout& layout_;
    double cf0_;
    double spread_;
    double full_load_ = 0;  ///< an undisturbed wind in which no wake costs any power, m/s
    std::vector<double> gross_by_type_;
    std::vector<std::vector<Pool>> pools_;  ///< for each whole degree, by speed and then by field
};

}  // namespace twoscale
