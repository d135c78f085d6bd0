fn main() -> std::process::ExitCode {
    skywander::run_command_line()
}
