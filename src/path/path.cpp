#include "engine_paths/path.hpp"

#include "path/path_data.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths {

double Path::length() const {
    return data_->length();
}

bool Path::closed() const {
    return data_->closed;
}

Sample Path::sample(double distance) const {
    const detail::PathData& data = *data_;
    const double along = data.normalised(distance);
    const std::size_t index = data.piece_at(along);
    const double s = along - data.starts[index];
    const detail::Piece& piece = data.pieces[index];

    // The plane clothoid is by far the commonest piece, so it is evaluated in line.
    const auto* spiral = std::get_if<detail::PlanarSpiral>(&piece);
    if (spiral == nullptr || spiral->bend != 0.0) return detail::evaluate(piece, s);
    const detail::SpiralFrame frame = detail::after_step(
        spiral->start, detail::clothoid_step(spiral->curvature, spiral->slope, s));
    return {frame.position, frame.tangent, (spiral->curvature + spiral->slope * s) * frame.normal};
}

std::span<const double> Path::stations() const {
    return data_->stations;
}

std::span<const double> Path::corners() const {
    return data_->corners;
}

double Path::energy() const {
    double sum = 0.0;
    for (std::size_t i = 0; i < data_->pieces.size(); ++i) {
        sum += detail::piece_energy(data_->pieces[i], data_->piece_length(i));
    }
    return sum;
}

double Path::max_curvature() const {
    double most = 0.0;
    for (std::size_t i = 0; i < data_->pieces.size(); ++i) {
        most =
            std::max(most, detail::piece_max_curvature(data_->pieces[i], data_->piece_length(i)));
    }
    return most;
}

}  // namespace engine_paths
