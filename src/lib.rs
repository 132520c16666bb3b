//! Solids to engineering drawings, and drawings back to solids.
//!
//! Each module uses only those listed before it: [`geometry`], [`planar`], [`solid`], [`drawing`],
//! [`reconstruct`], exercises, [`formats`], the command line, and `editor` (the default feature of that name).

pub mod geometry;

pub mod planar;

pub mod solid;

#[cfg(test)]
mod testing;

pub mod drawing;

pub mod reconstruct;

mod exercise;

pub mod formats;

mod cli;

#[cfg(feature = "editor")]
pub mod editor;

/// The whole of the `threeview` program, for its `main`: it reads the arguments of the process, and may end it.
#[doc(hidden)]
pub fn run_program() -> std::process::ExitCode {
    #[cfg(feature = "editor")]
    return cli::run(|file| {
        let options = editor::LaunchOptions { file: file.map(ToOwned::to_owned) };
        editor::run(&options).map_err(|error| error.to_string())
    });
    #[cfg(not(feature = "editor"))]
    cli::run(|_| Err("this build has no editor; `threeview --help` lists its commands".into()))
}
