from portal3._cli import run

if __name__ == "__main__":
    run()
