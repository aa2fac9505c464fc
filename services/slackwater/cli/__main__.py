from slackwater.cli.main import main

main()
