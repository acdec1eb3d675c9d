/* version.h: what every program prints for --version. */
#ifndef BASE_VERSION_H
#define BASE_VERSION_H

#define PADX_VERSION "0.1.0"

#endif
