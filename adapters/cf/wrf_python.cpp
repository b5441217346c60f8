#include "adapters/cf/wrf_python.hpp"

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Interpolation drops the description, which is all that says which way a wind points.
void restore_interpolated(Piece& piece, std::vector<Piece>& pieces) {
    const std::string unit = piece.attributes.text("vert_units");
    if (!piece.name.ends_with("_interp") || unit.empty()) return;
    piece.name.resize(piece.name.rfind('_'));
    if (one_of(piece.name, {"ua", "wspd_wdir"})) piece.attributes.values["uvRelativeToGrid"] = {1};
    for (Piece& levels : pieces) {
        if (levels.name == "level") levels.attributes.texts.try_emplace("units", unit);
    }
}

void apply_description(Piece& piece) {
    Attributes& own = piece.attributes;
    const std::string text = own.text("description");
    if (!own.text("standard_name").empty()) return;
    if (one_of(text,
               {"x-wind component", "U at 10 M", "destaggered u-wind component", "wspd,wdir in projection space"}))
        own.values["uvRelativeToGrid"] = {1};
    if (text == "earth rotated wspd,wdir") own.values["uvRelativeToGrid"] = {0};
    if (text == "model height - [AGL] (mass grid)") own.texts["height_above"] = "surface";
    if (text == "model height - [MSL] (mass grid)") own.texts["height_above"] = "sea_level";
    // A direction that was taken out by itself keeps the speed's unit.
    if (one_of(piece.name, {"wdir", "uvmet_wdir"}) && known(own.number("uvRelativeToGrid")))
        own.texts["units"] = "degree";
}

}  // namespace

void unpack_wrf_python(std::vector<Piece>& pieces) {
    std::vector<Piece> seconds;
    for (Piece& piece : pieces) {
        restore_interpolated(piece, pieces);
        apply_description(piece);
        const bool polar = one_of("wspd_wdir", piece.dimensions);
        const std::size_t axis = piece.axis(polar ? "wspd_wdir" : "u_v");
        if (piece.shape.size() < 3 || axis == piece.shape.size() || piece.shape[axis] != 2) continue;
        Piece& second = seconds.emplace_back(pinned(piece, axis, 1));
        piece = pinned(piece, axis, 0);
        if (polar) {
            // The pair has only the speed's unit.
            second.attributes.texts["units"] = "degree";
            second.name = replace_all(piece.name, "wspd_wdir", "wdir");
            piece.name = replace_all(piece.name, "wspd_wdir", "wspd");
        } else {
            piece.name += "_u";
            second.name += "_v";
        }
    }
    pieces.insert(pieces.end(), seconds.begin(), seconds.end());
}

}  // namespace twoscale
