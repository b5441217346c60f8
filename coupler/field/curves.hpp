#pragma once

#include "coupler/farm/turbine.hpp"

namespace twoscale::field {

/// A type's curves with an index by speed. They give the type's own values, with no search and no division.
class Curves {
public:
    explicit Curves(const TurbineType& type);

    [[nodiscard]] double ct(double wind) const { return at(wind, &Piece::ct, &Piece::ct_slope); }
    [[nodiscard]] double power(double wind) const { return at(wind, &Piece::power, &Piece::power_slope); }

    double diameter;
    double hub_height;
    double rated_power;
    double cut_out;

private:
    static constexpr double steps = 20;  ///< of the index in 1 m/s
    struct Piece {
        double from;
        double until;
        double ct;
        double ct_slope;
        double power;
        double power_slope;
    };

    [[nodiscard]] double at(double wind, double Piece::*value, double Piece::*slope) const {
        if (!(wind >= cut_in_ && wind <= cut_out)) return 0;
        const Piece* piece = &pieces_[index_[static_cast<int>(wind * steps)]];
        while (wind > piece->until) ++piece;
        return piece->*value + (wind - piece->from) * piece->*slope;
    }

    double cut_in_;
    std::vector<Piece> pieces_;
    std::vector<int> index_;  ///< the first piece that reaches each step
};

}  // namespace twoscale::field
