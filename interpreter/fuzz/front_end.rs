//! Any bytes are either rejected with a message, or translated and run for a while.

#![no_main]

use zhaba::{Limits, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let diagnostic = match Source::new("fuzzed.zh", bytes).compile() {
        Err(rejection) => Some(rejection.diagnostic().clone()),
        Ok(program) => {
            let mut limits = Limits::default();
            (limits.steps, limits.memory) = (Some(5_000), 16 << 20);
            assert!(!program.c_text().is_empty());
            let run = program.run(limits, &mut &b"1 a"[..], &mut std::io::sink());
            run.expect("neither stream can fail").diagnostic
        }
    };
    assert!(diagnostic.is_none_or(|diagnostic| !diagnostic.render(false).is_empty()));
});
