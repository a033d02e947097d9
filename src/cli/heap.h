/* Where the program's memory comes from. */
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Asks for huge pages under the allocations to come. Only speed depends on it. */
void heap_prefer_huge_pages(void);

#endif
