from ihs.cli import main

main()
