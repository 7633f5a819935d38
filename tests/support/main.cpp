// doctest's runner, with an exit status by which CTest can tell a skip from a pass.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "support/real_data.hpp"

namespace {

constexpr int skipped_status = 77;
bool ran_nothing = false;

struct RunWatcher : doctest::IReporter {
    explicit RunWatcher(const doctest::ContextOptions& /*options*/) {}

    void test_run_end(const doctest::TestRunStats& stats) override {
        ran_nothing = stats.numTestCasesPassingFilters == 0;
    }

    void report_query(const doctest::QueryData&) override {}
    void test_run_start() override {}
    void test_case_start(const doctest::TestCaseData&) override {}
    void test_case_reenter(const doctest::TestCaseData&) override {}
    void test_case_end(const doctest::CurrentTestCaseStats&) override {}
    void test_case_exception(const doctest::TestCaseException&) override {}
    void subcase_start(const doctest::SubcaseSignature&) override {}
    void subcase_end() override {}
    void log_assert(const doctest::AssertData&) override {}
    void log_message(const doctest::MessageData&) override {}
    void test_case_skipped(const doctest::TestCaseData&) override {}
};

}  // namespace

DOCTEST_REGISTER_LISTENER("run_watcher", 1, RunWatcher);

int main(int argc, char** argv) {
    const int status = doctest::Context(argc, argv).run();
    return status == 0 && (ran_nothing || testing::data_was_missed()) ? skipped_status : status;
}
