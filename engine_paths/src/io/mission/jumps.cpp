#include <cmath>
#include <map>

#include "io/mission/flight.hpp"
#include "io/mission/mavlink.hpp"
#include "io/numbers.hpp"

namespace engine_paths::io::detail {

Result<std::vector<std::size_t>> follow_jumps(const std::vector<MissionItem>& items,
                                              MissionNotes& notes) {
    std::map<double, std::size_t> by_id;
    std::map<double, std::size_t> by_tag;
    for (std::size_t i = 0; i < items.size(); ++i) {
        by_id.emplace(items[i].id, i);
        if (items[i].command == mavlink::jump_tag && !std::isnan(items[i].params[0])) {
            by_tag.emplace(items[i].params[0], i);
        }
    }
    std::vector<std::size_t> order;
    std::vector<double> taken(items.size());
    for (std::size_t i = 0, steps = 0; i < items.size(); ++i) {
        if (++steps > mavlink::max_items) return mavlink::too_many_items();
        const MissionItem& item = items[i];
        if (!mavlink::is_jump(item)) {
            order.push_back(i);
            continue;
        }
        const auto& targets = item.command == mavlink::do_jump ? by_id : by_tag;
        const auto target = targets.find(item.params[0]);
        if (target == targets.end() || std::isnan(item.params[0])) {
            return notes.error(i, "there is no item " + short_text(item.params[0]) + " to jump to");
        }
        const bool forever = item.params[1] < 0.0;
        if (forever && target->second <= i && taken[i]++ > 0.0) {
            // Taking it once shows the leg back to its target.
            notes.add("a jump repeats for ever; the preview takes it once, and ends there", i);
            break;
        }
        if (!forever && !(taken[i]++ < item.params[1])) continue;
        if (!forever) notes.add("jumps are followed, as often as they say", i);
        i = target->second - 1;
    }
    return order;
}

}  // namespace engine_paths::io::detail
