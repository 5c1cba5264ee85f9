// The sections of the benchmark. Each prints ratios of times that were taken in the same run.
#pragma once

void bench_plan(void);
void bench_terrain(void);
void bench_offset(void);
void bench_sight(void);
void bench_batch(void);
