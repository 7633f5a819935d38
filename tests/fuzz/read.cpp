// Every file format. The bytes are the file, and their count picks the options.
#include <array>

#include "fuzz/soundness.hpp"
#include "support/read_audit.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    namespace io = engine_paths::io;
    const std::array<io::ReadOptions, 8> unusual{{
        {.columns = {"x", "-", "y", "t"}},
        {.columns = {"lat=2", "lon=y"}, .decimal = io::DecimalMark::point},
        {.decimal = io::DecimalMark::comma},
        {.body_axes = io::BodyAxes::ros, .mission_vehicle = io::MissionVehicle::winged},
        {.mission_vehicle = io::MissionVehicle::vtol},
        {.encoding = "CP1251"},
        {.segment = 2, .ignore_times = true},
        {.up = io::UpAxis::y, .origin = io::GeoOrigin{90.0, -180.0, 1e4}},
    }};
    const std::size_t choice = size % (4 * unusual.size());
    fuzz::expect_none(
        testing::audit_reading(std::string(data, data + size),
                               choice < unusual.size() ? unusual[choice] : io::ReadOptions{}));
    return 0;
}
