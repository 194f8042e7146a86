from unioncat.cli import main

main()
