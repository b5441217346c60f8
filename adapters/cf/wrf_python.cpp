#include "twoscale/adapters/cf/wrf_python.hpp"

#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Interpolation drops the description, which is all that says which way a wind points.
void restore_interpolated(Piece& piece, std::vector<Piece>& pieces) {
    const std::string unit = piece.attributes.text("vert_units");
    if (!piece.name.ends_with("_interp") || unit.empty()) return;
    piece.name.resize(piece.name.rfind('_'));
    if (one_of(piece.name, {"ua", "va"})) piece.attributes.texts["description"] = "destaggered";
    if (piece.name.ends_with("wspd_wdir"))
        piece.attributes.texts["description"] = piece.name == "wspd_wdir" ? "wspd,wdir" : "earth rotated wspd,wdir";
    for (Piece& levels : pieces) {
        if (levels.name == "level") levels.attributes.texts.try_emplace("units", unit);
    }
}

}  // namespace

void unpack_wrf_python(std::vector<Piece>& pieces) {
    std::vector<Piece> seconds;
    for (Piece& piece : pieces) {
        restore_interpolated(piece, pieces);
        // A direction that was taken out by itself keeps the speed's unit.
        if (piece.name.ends_with("wdir") && !contains(piece.name, "wspd") &&
            contains(piece.attributes.text("description"), "wspd,wdir"))
            piece.attributes.texts["units"] = "degree";
        const bool polar = one_of("wspd_wdir", piece.dimensions);
        const std::size_t axis = piece.axis(polar ? "wspd_wdir" : "u_v");
        if (piece.shape.size() < 3 || axis == piece.shape.size() || piece.shape[axis] != 2) continue;
        Piece& second = seconds.emplace_back(pinned(piece, axis, 1));
        piece = pinned(piece, axis, 0);
        if (polar) {
            // The one unit is the speed's.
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
