// The theory as a library: the first row of table 4 in Kirby, Dunstan & Nishino 2023.

#include <cstdio>
#include <twoscale/coupler/theory/momentum.hpp>

int main() {
    const double cf0 = 0.00314;
    const auto supply = twoscale::Availability::from_stress_ratio(0.0188 / cf0, 0.475);
    std::printf("beta %.4f\n", twoscale::solve_beta({0.75, 0.0314 / cf0}, supply));
}
