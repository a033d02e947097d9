#include "mnqp.h"
#include "support/suite.h"

START_TEST(version_is_the_package_version)
{
    ck_assert_str_eq(mnqp_version(), PACKAGE_VERSION);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("version");
    TCase *cases = tcase_create("version");
    tcase_add_test(cases, version_is_the_package_version);
    suite_add_tcase(suite, cases);
    return suite;
}
