//! The `susygraph` program.

// Large results are millions of small allocations, which the system's allocator makes several times slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    susygraph::run()
}
