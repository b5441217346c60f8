#include "coupler/flow/source.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>

// Along one direction of wavenumber, an outline's spectrum is that of its area in strips across that direction. So a
// mean of the flow is a sum, over directions and over the distances between strips, of a kernel that is the same for
// every farm. This is filtered back-projection, with the air's response in the filter.

namespace twoscale::flow {
namespace {

using Complex = std::complex<double>;

/// Amounts in strips of one width, which are numbered from the source's centre.
struct Strips {
    int first = 0;
    std::vector<double> amounts;

    Strips(int lowest, int highest) : first(lowest), amounts(highest - lowest + 1) {}
    [[nodiscard]] int count() const { return static_cast<int>(amounts.size()); }
};

/// Twice the area, positive if the ring runs anticlockwise.
double winding(const Ring& ring) {
    double sum = 0;
    for (std::size_t n = 1; n < ring.size(); ++n) sum += cross(ring[n - 1] - ring[0], ring[n] - ring[0]);
    return sum;
}

/// With outer rings anticlockwise and holes clockwise.
Outline oriented(Outline outline) {
    for (Polygon& polygon : outline) {
        for (Ring& ring : polygon) {
            if ((winding(ring) > 0) != (&ring == polygon.data())) std::reverse(ring.begin(), ring.end());
        }
    }
    return outline;
}

template <class Visit>
void for_each_edge(const Outline& outline, Visit visit) {
    for (const Polygon& polygon : outline) {
        for (const Ring& ring : polygon) {
            for (std::size_t n = 1; n < ring.size(); ++n) visit(ring[n - 1], ring[n]);
        }
    }
}

Vec2 centroid(const Outline& outline) {
    const Vec2 origin = outline.front().front().front();
    Vec2 moment;
    double area = 0;
    for_each_edge(outline, [&](Vec2 a, Vec2 b) {
        area += cross(a - origin, b - origin);
        moment += cross(a - origin, b - origin) * (a + b - 2 * origin);
    });
    return origin + moment / (3 * area);
}

double radius_about(const Outline& outline, Vec2 centre) {
    double radius = 0;
    for_each_edge(outline, [&](Vec2 a, Vec2) { radius = std::max(radius, norm(a - centre)); });
    return radius;
}

/// A square's side, and twice a long strip's width.
double typical_width(const Outline& outline) {
    double perimeter = 0;
    for_each_edge(outline, [&](Vec2 a, Vec2 b) { perimeter += norm(b - a); });
    return 4 * area_of(outline) / perimeter;
}

/// Numbers the strips of `width` across the unit vector `axis`: strip n has its middle at n.
struct Ruler {
    Vec2 origin;
    Vec2 axis;
    double width;

    [[nodiscard]] double operator()(Vec2 point) const { return dot(point - origin, axis) / width; }
};

int floor_of(double x) {
    const int whole = static_cast<int>(x);
    return whole - (x < whole ? 1 : 0);
}

/// The area in each strip, m², exactly.
Strips cut(const Outline& outline, Vec2 centre, double radius, const Ruler& ruler) {
    Strips strips(floor_of(ruler(centre) - radius / ruler.width), floor_of(ruler(centre) + radius / ruler.width) + 1);
    for_each_edge(outline, [&](Vec2 a, Vec2 b) {
        const double from = ruler(a) + 0.5;
        const double to = ruler(b) + 0.5;
        if (from == to) return;
        const double offset = cross(ruler.axis, a - centre);
        const double slope = cross(ruler.axis, b - a) / (to - from);
        for (int n = floor_of(std::min(from, to)); n <= floor_of(std::max(from, to)); ++n) {
            const double start = std::clamp<double>(from, n, n + 1);
            const double end = std::clamp<double>(to, n, n + 1);
            strips.amounts[n - strips.first] -=
                ruler.width * (end - start) * (offset + slope * ((start + end) / 2 - from));
        }
    });
    return strips;
}

/// How much of the source lies each number of strips behind a part of the receiver.
Strips separations(const Strips& source, const Strips& receiver) {
    Strips result(receiver.first - source.first - source.count() + 1,
                  receiver.first - source.first + receiver.count() - 1);
    const std::vector<double> reversed(source.amounts.rbegin(), source.amounts.rend());
    for (std::size_t r = 0; r < receiver.amounts.size(); ++r) {
        const double part = receiver.amounts[r];
        if (part == 0) continue;
        for (std::size_t s = 0; s < reversed.size(); ++s) result.amounts[r + s] += part * reversed[s];
    }
    return result;
}

/// ∫φ(k)·k·exp(ikn) dk for each separation n, in strips, and each band φ that interpolates between sizes of wavenumber.
/// Sizes and strips both go by powers of two, so one table serves all of them.
class Bands {
public:
    Bands(int per_octave, int reach) : lowest_(-octaves * per_octave - 2), reach_(reach) {
        values_.resize(static_cast<std::size_t>(2 * per_octave + 3 - lowest_) * (reach + 1));
        for (int band = lowest_ + 2; band < 2 * per_octave; ++band) integrate(band, per_octave);
    }

    static const Bands& shared(const Resolution& resolution) {
        static std::mutex lock;
        static std::map<std::pair<int, int>, Bands> made;
        const std::scoped_lock guard(lock);
        const int reach = 2 * resolution.strips + 4;
        return made.try_emplace({resolution.per_octave, reach}, resolution.per_octave, reach).first->second;
    }

    [[nodiscard]] int lowest() const { return lowest_; }
    [[nodiscard]] int end() const { return lowest_ + static_cast<int>(values_.size()) / (reach_ + 1); }
    [[nodiscard]] int reach() const { return reach_; }
    [[nodiscard]] Complex at(int band, int separation) const { return values_[index(band, separation)]; }

private:
    static constexpr int octaves = 24;

    [[nodiscard]] std::size_t index(int band, int separation) const {
        return static_cast<std::size_t>(band - lowest_) * (reach_ + 1) + separation;
    }

    /// Adds the sizes from this band's to the next one's, by three-point Gauss rules. The shortest waves that the
    /// strips can hold fade out, so that they do not ring.
    void integrate(int band, int per_octave) {
        const double low = std::exp2(static_cast<double>(band) / per_octave);
        const double high = std::min(std::exp2((band + 1.0) / per_octave), pi);
        const int panels = 2 + static_cast<int>((high - low) * reach_ / 2);
        const double step = (high - low) / panels;
        std::vector<Complex> wave(reach_ + 1);
        for (int point = 0; point < 3 * panels && high > low; ++point) {
            const int panel = point / 3;
            const double k = low + step * (panel + 0.5 + (point % 3 - 1) * std::sqrt(0.15));
            const double fade = k < pi / 2 ? 1 : square(std::sin(k));
            const Complex turn = std::polar(1.0, k);
            wave[0] = k * fade * step * (point % 3 == 1 ? 8.0 : 5.0) / 18;
            for (int n = 0; n < reach_; ++n) wave[n + 1] = wave[n] * turn;
            const auto weights = lagrange_weights<6>(std::log2(k) * per_octave - band + 2);
            for (int m = 0; m < 6; ++m) {
                Complex* row = &values_[index(band - 2 + m, 0)];
                for (int n = 0; n <= reach_; ++n) row[n] += weights[m] * wave[n];
            }
        }
    }

    int lowest_;
    int reach_;
    std::vector<Complex> values_;
};

/// The weights, as one direction's row of a Spectrum, of a square metre of source at each separation.
class Kernel {
public:
    Kernel(const Wavenumbers& wavenumbers, double width, int lowest, int highest)
        : lowest_(lowest),
          row_(2 * static_cast<std::size_t>(wavenumbers.sizes())),
          values_(row_ * (highest - lowest + 1)) {
        const Resolution& resolution = wavenumbers.resolution();
        const Bands& bands = Bands::shared(resolution);
        const double scale = 1 / (2 * pi * resolution.directions * square(width));
        const int first = wavenumbers.first() + resolution.per_octave * std::ilogb(width);
        for (int band = bands.lowest(); band < bands.end(); ++band) {
            const std::size_t size = std::clamp(band - first, 0, wavenumbers.sizes() - 1);
            for (int n = std::max(lowest, -bands.reach()); n <= std::min(highest, bands.reach()); ++n) {
                const Complex value = scale * bands.at(band, std::abs(n));
                values_[(n - lowest) * row_ + 2 * size] += value.real();
                values_[(n - lowest) * row_ + 2 * size + 1] += n < 0 ? value.imag() : -value.imag();
            }
        }
    }

    [[nodiscard]] std::span<const double> at(int separation) const {
        return {&values_[(separation - lowest_) * row_], row_};
    }

    /// Adds one direction's row for these separations.
    void append(const Strips& separations, double scale, Spectrum& spectrum) const {
        std::vector<double> sum(row_);
        for (int n = 0; n < separations.count(); ++n) {
            const double amount = separations.amounts[n];
            if (amount == 0) continue;
            const double* values = at(separations.first + n).data();
            for (std::size_t m = 0; m < row_; ++m) sum[m] += amount * values[m];
        }
        for (const double value : sum) spectrum.push_back(static_cast<float>(scale * value));
    }

private:
    int lowest_;
    std::size_t row_;
    std::vector<double> values_;
};

/// By Parseval's theorem a farm's weights on itself add up to one. What the strips are too wide for goes to the last
/// size.
void add_finest(Spectrum& weights, int sizes) {
    const std::size_t row = 2 * static_cast<std::size_t>(sizes);
    double rest = 1;
    double finest = 0;
    for (std::size_t n = 0; n < weights.size(); n += 2) rest -= weights[n];
    for (std::size_t n = row - 2; n < weights.size(); n += row) finest += std::abs(weights[n]);
    for (std::size_t n = row - 2; n < weights.size(); n += row)
        weights[n] += static_cast<float>(rest * std::abs(weights[n]) / finest);
}

double farthest(std::span<const Vec2> points, Vec2 centre) {
    double distance = 0;
    for (const Vec2 point : points) distance = std::max(distance, norm(point - centre));
    return distance;
}

/// The most strips between two places within `reach` of each other, with room for rounding.
int strips_in(double reach, double width) {
    return static_cast<int>(reach / width) + 4;
}

}  // namespace

Source::Source(Outline outline, const Resolution& resolution)
    : outline_(oriented(std::move(outline))),
      centre_(centroid(outline_)),
      radius_(radius_about(outline_, centre_)),
      wavenumbers_(2 * radius_, typical_width(outline_), resolution) {}

double Source::strip_width(double distance, double radius) const {
    // Far away, strips must be as wide as the gaps between the directions, or the sum over those would show them.
    const Resolution& resolution = wavenumbers_.resolution();
    const double least =
        std::max((distance + radius + radius_) / (2 * resolution.strips), distance * pi / 2 / resolution.directions);
    return std::exp2(std::ceil(std::log2(least)));
}

Spectrum Source::weights_over(const Source& farm) const {
    const double distance = norm(farm.centre_ - centre_);
    const double width = strip_width(distance, farm.radius_);
    const int reach = strips_in(distance + farm.radius_ + radius_, width);
    const Kernel kernel(wavenumbers_, width, -reach, reach);
    const double area = area_of(farm.outline_);
    Spectrum weights;
    for (int direction = 0; direction < wavenumbers_.resolution().directions; ++direction) {
        const Ruler ruler{centre_, wavenumbers_.unit(direction), width};
        kernel.append(
            separations(cut(outline_, centre_, radius_, ruler), cut(farm.outline_, farm.centre_, farm.radius_, ruler)),
            1 / area, weights);
    }
    if (&farm == this) add_finest(weights, wavenumbers_.sizes());
    weights.shrink_to_fit();
    return weights;
}

Spectrum Source::weights_at(std::span<const Vec2> points) const {
    const double distance = farthest(points, centre_);
    const double width = strip_width(distance, 0);
    const int reach = strips_in(distance + radius_, width);
    const Kernel kernel(wavenumbers_, width, -reach, reach);
    Spectrum weights;
    for (int direction = 0; direction < wavenumbers_.resolution().directions; ++direction) {
        const Ruler ruler{centre_, wavenumbers_.unit(direction), width};
        Strips receiver(floor_of(-distance / width) - 1, floor_of(distance / width) + 2);
        for (const Vec2 point : points) {
            const int below = floor_of(ruler(point));
            receiver.amounts[below - receiver.first] += below + 1 - ruler(point);
            receiver.amounts[below + 1 - receiver.first] += ruler(point) - below;
        }
        kernel.append(separations(cut(outline_, centre_, radius_, ruler), receiver),
                      1 / static_cast<double>(points.size()), weights);
    }
    weights.shrink_to_fit();
    return weights;
}

std::vector<double> Source::field(const Spectrum& response, std::span<const Vec2> points) const {
    // Points are taken in rings, so that the far ones do not coarsen the strips for the near ones.
    std::map<double, std::vector<std::size_t>> rings;
    for (std::size_t n = 0; n < points.size(); ++n)
        rings[strip_width(std::max(norm(points[n] - centre_), radius_), 0)].push_back(n);
    const Resolution& resolution = wavenumbers_.resolution();
    std::vector<double> values(points.size());
    for (const auto& [width, members] : rings) {
        double distance = 0;
        for (const std::size_t n : members) distance = std::max(distance, norm(points[n] - centre_));
        const int reach = strips_in(distance + radius_, width);
        const Kernel kernel(wavenumbers_, width, -reach, reach);
        for (int direction = 0; direction < resolution.directions; ++direction) {
            const Ruler ruler{centre_, wavenumbers_.unit(direction), width};
            const float* row = &response[direction * kernel.at(0).size()];
            Strips filter(-reach, reach);
            for (int n = -reach; n <= reach; ++n)
                filter.amounts[reach - n] = std::inner_product(kernel.at(n).begin(), kernel.at(n).end(), row, 0.0);
            const Strips filtered = separations(filter, cut(outline_, centre_, radius_, ruler));
            for (const std::size_t n : members) {
                const double place = ruler(points[n]) - filtered.first;
                const int below = floor_of(place);
                values[n] +=
                    filtered.amounts[below] + (place - below) * (filtered.amounts[below + 1] - filtered.amounts[below]);
            }
        }
    }
    return values;
}

std::vector<Vec2> points_ahead(const Outline& outline, Vec2 heading) {
    constexpr int lines = 24;
    const Outline seen = seen_along(outline, heading);
    const Bounds bounds = bounds_of(seen);
    const double step = (bounds.high.y - bounds.low.y) / lines;
    std::vector<Vec2> points;
    for (int line = 0; line < lines; ++line) {
        const double y = bounds.low.y + (line + 0.5) * step;
        double x = std::numeric_limits<double>::infinity();
        bool meets = false;
        for_each_edge(seen, [&](Vec2 a, Vec2 b) {
            meets = meets || (a.y < y) != (b.y < y);
            // The line comes near an edge either at a corner, or where it crosses the edge's parallel.
            if (std::abs(a.y - y) < upstream_distance)
                x = std::min(x, a.x - std::sqrt(square(upstream_distance) - square(a.y - y)));
            if (a.y == b.y) return;
            const Vec2 out = std::copysign(upstream_distance / norm(b - a), b.y - a.y) * Vec2{a.y - b.y, b.x - a.x};
            const double part = (y - a.y - out.y) / (b.y - a.y);
            if (part >= 0 && part <= 1) x = std::min(x, a.x + out.x + part * (b.x - a.x));
        });
        if (meets) points.push_back(x * heading + y * Vec2{-heading.y, heading.x});
    }
    return points;
}

}  // namespace twoscale::flow
