// The sections of the benchmark. Each prints ratios of times that were taken in the same run.
#pragma once

void bench_parts(void);
void bench_binary(void);
void bench_text(void);
void bench_curved(void);
void bench_3mf(void);
void bench_support(void);
void bench_holes(void);
void bench_inset(void);
void bench_shuffled(void);
void bench_terrain(void);
void bench_offset(void);
void bench_sight(void);
void bench_batch(void);
