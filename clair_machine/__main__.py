from clair_machine.cli import main

main(prog_name="clair")
