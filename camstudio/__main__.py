from camstudio.cli import main

raise SystemExit(main())
