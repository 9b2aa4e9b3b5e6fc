"""What is the radar worth? An analysis in cells, which an editor can run as a notebook.

    python analysis.py

It writes its plot to analysis.html, in the working directory.
"""

# %% Fly the same seed twice. In the second flight the radar never answers.
import numpy as np
from plotly.subplots import make_subplots

from gpc_exec import Mission

missions = {name: Mission.load("iss-rendezvous", seed=3) for name in ("radar", "no radar")}
missions["no radar"].fault("radar dropout")
for mission in missions.values():
    mission.trace("COV_POS_SIG")  # Any COMPOOL variable can join the history.
    mission.run()

# %% Ask the truth where each one ended. It is in metres, and the I-loads are in feet.
for name, mission in missions.items():
    distance = np.linalg.norm(mission.truth.orbiter[:3] - mission.truth.target[:3])
    miss = mission.summary()["arrival"]["miss_ft"]
    print(f"With {name}: {distance:,.0f} m from the station, and {miss:,.0f} ft from the aim")
print("The filter expects a range noise of", missions["radar"].iloads["SIG_RR_RNG"], "ft")

# %% Plot each path, and each filter's error beside its own sigma.
figure = make_subplots(rows=2, subplot_titles=["The true path", "Error in relative position"])
for (name, mission), colour in zip(missions.items(), ["royalblue", "darkorange"], strict=True):
    history = mission.history()  # pandas.DataFrame(history) works too.
    minutes = history["time_s"] / 60
    error = np.linalg.norm([history[f"error_{axis}_ft"] for axis in "xyz"], axis=0)
    curves = [
        (1, history["true_x_ft"], history["true_z_ft"], "path", "solid"),
        (2, minutes, error, "error", "solid"),
        (2, minutes, history["COV_POS_SIG"], "sigma", "dot"),
    ]
    for row, x, y, what, dash in curves:
        line = {"color": colour, "dash": dash}
        figure.add_scatter(x=x, y=y, name=f"{name}: {what}", line=line, row=row, col=1)

figure.update_xaxes(title="Ahead, ft", autorange="reversed", row=1)
figure.update_yaxes(title="Below, ft", autorange="reversed", row=1)
figure.update_xaxes(title="Minutes", row=2)
figure.update_yaxes(title="ft", type="log", row=2)
figure.write_html("analysis.html")  # In a notebook: figure.show()
print("Wrote analysis.html")
