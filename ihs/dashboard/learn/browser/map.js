export default function ({ parentElement, setTriggerValue }) {
  for (const part of parentElement.querySelectorAll("[data-step]")) {
    part.onclick = () => setTriggerValue("step", Number(part.dataset.step));
    part.onkeydown = (event) => event.key === "Enter" && part.onclick();
  }
}
