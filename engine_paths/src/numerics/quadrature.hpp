// Gauss-Legendre quadrature.
#pragma once

#include <array>

namespace engine_paths::detail {

struct QuadratureNode {
    double at;  ///< In [0, 1].
    double weight;
};

/// Exact to degree 5.
inline constexpr std::array<QuadratureNode, 3> gauss3{{
    {0.5 - 0.38729833462074169, 5.0 / 18.0},
    {0.5, 8.0 / 18.0},
    {0.5 + 0.38729833462074169, 5.0 / 18.0},
}};

/// Exact to degree 7.
inline constexpr std::array<QuadratureNode, 4> gauss4{{
    {0.5 - 0.43056815579702629, 0.17392742256872693},
    {0.5 - 0.16999052179242813, 0.32607257743127307},
    {0.5 + 0.16999052179242813, 0.32607257743127307},
    {0.5 + 0.43056815579702629, 0.17392742256872693},
}};

/// Exact to degree 15.
inline constexpr std::array<QuadratureNode, 8> gauss8{{
    {0.5 - 0.48014492824876812, 0.05061426814518813},
    {0.5 - 0.39833323870681337, 0.11119051722668724},
    {0.5 - 0.26276620495816449, 0.15685332293894364},
    {0.5 - 0.09171732124782490, 0.18134189168918099},
    {0.5 + 0.09171732124782490, 0.18134189168918099},
    {0.5 + 0.26276620495816449, 0.15685332293894364},
    {0.5 + 0.39833323870681337, 0.11119051722668724},
    {0.5 + 0.48014492824876812, 0.05061426814518813},
}};

/// The integral of `f` over [from, to] by one application of `rule`.
template <class Rule, class Function>
auto integrate(const Rule& rule, double from, double to, const Function& f) {
    decltype(f(from)) sum(0.0);
    for (const QuadratureNode& node : rule) sum += node.weight * f(from + node.at * (to - from));
    return sum * (to - from);
}

}  // namespace engine_paths::detail
