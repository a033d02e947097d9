#include "mnqp.h"

const char *mnqp_version(void)
{
    return PACKAGE_VERSION;
}
