//! The native side of `npm run bench`: answers each JSON job on stdin with a line on stdout.
//!
//! The arguments are the folders in which to look for data files.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::path::PathBuf;

    let folders: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let open = |name: &str| {
        let found = folders.iter().map(|folder| folder.join(name)).find(|path| path.exists());
        advir::data::Input::open(found.unwrap_or_else(|| name.into()))
    };
    let start = std::time::Instant::now();
    let now = || start.elapsed().as_secs_f64() * 1e3;
    for job in std::io::stdin().lines() {
        println!("{}", advir::bench::run_job(&job?, &open, &now)?);
    }
    Ok(())
}

#[cfg(target_arch = "wasm32")]
fn main() {}
