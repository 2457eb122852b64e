import fc from 'fast-check';

// Property tests are repeatable; set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
