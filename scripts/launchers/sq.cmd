@echo off
rem Runs sq with the Node that lies beside it.
"%~dp0runtime\node.exe" "%~dp0app\dist\sq.cjs" %*
exit /b %errorlevel%
