/* padx: the corral of all bundled formats. */
#include "corral/corral.h"

extern const Pformat *const bundled_formats[];

int main(int argc, char **argv) { return corral_main(argc, argv, bundled_formats); }
