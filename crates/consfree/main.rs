fn main() -> std::process::ExitCode {
    consfree::command_line()
}
