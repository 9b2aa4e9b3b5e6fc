"""The true world: two vehicles, their engines and their sensors.

It shares no dynamics with the flight software, so their errors cannot cancel. It reads only
COMPOOL's commands, and writes only raw samples. Units are feet, seconds and slugs, in M50.
"""
