/* huge_pages.h: the size from which a block of memory.h gets huge pages, where the system has them.
 *
 * A fault on each small page can cost more than all the work that is done in it, above all in a virtual
 * machine.
 */
#ifndef BASE_HUGE_PAGES_H
#define BASE_HUGE_PAGES_H

enum { HUGE_PAGE_SIZE = 2 << 20 };

/* With malloc's header, such a block fills a page. */
enum { HUGE_BLOCK_SIZE = HUGE_PAGE_SIZE - 64 };

#endif
