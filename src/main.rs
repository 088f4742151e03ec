//! The `msll` command.

fn main() -> std::process::ExitCode {
    msll::cli_main()
}
