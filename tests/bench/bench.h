// The sections of the benchmark. Each prints ratios of times that were taken in the same run.
#pragma once

// A section is listed once a file defines it.
__attribute__((weak)) void bench_plan(void);
__attribute__((weak)) void bench_terrain(void);
__attribute__((weak)) void bench_offset(void);
__attribute__((weak)) void bench_sight(void);
__attribute__((weak)) void bench_batch(void);
