import django.db.models.deletion
import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("devices", "0004_confirmation_audit_kind"),
        ("signoff", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("actor", models.TextField()),
                (
                    "actor_id",
                    models.IntegerField(help_text="The user's id, which stays when their name changes.", null=True),
                ),
                ("recorded_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("table", models.TextField(help_text="The recalled table's id.")),
                ("digest", models.CharField(help_text="The SHA-256 of the contents that were checked.", max_length=64)),
                ("contents", models.JSONField(help_text="The title, description, columns and rows that were checked.")),
                (
                    "copy",
                    models.TextField(help_text="The lab's copy of the standard that the table was checked against."),
                ),
                (
                    "actor_name",
                    models.TextField(
                        blank=True,
                        db_default="",
                        default="",
                        help_text="The manager's full name, if they have given one.",
                    ),
                ),
                (
                    "lab",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="devices.lab"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ConfirmationWithdrawal",
            fields=[
                ("actor", models.TextField()),
                (
                    "actor_id",
                    models.IntegerField(help_text="The user's id, which stays when their name changes.", null=True),
                ),
                ("recorded_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                (
                    "confirmation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="withdrawal",
                        serialize=False,
                        to="signoff.confirmation",
                    ),
                ),
                ("reason", models.TextField()),
                (
                    "lab",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="devices.lab"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="confirmation",
            index=models.Index(fields=["lab", "table"], name="confirmation_by_table"),
        ),
        migrations.AddConstraint(
            model_name="confirmation",
            constraint=models.CheckConstraint(
                condition=models.Q(("copy__regex", "\\S")), name="confirmation_names_copy"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="confirmation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    execute="farfield_refuse('it is append-only')",
                    func="RETURN NULL;",
                    hash="02af6609a04c9a42d872e527a464a4ad612c3c38",
                    level="STATEMENT",
                    operation="UPDATE OR DELETE OR TRUNCATE",
                    pgid="pgtrigger_append_only_af7f8",
                    table="signoff_confirmation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="confirmationwithdrawal",
            constraint=models.CheckConstraint(
                condition=models.Q(("reason__regex", "\\S")), name="confirmationwithdrawal_has_reason"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="confirmationwithdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    execute="farfield_refuse('it is append-only')",
                    func="RETURN NULL;",
                    hash="a5c8e54225b488b2e7e4090c3a70155625996332",
                    level="STATEMENT",
                    operation="UPDATE OR DELETE OR TRUNCATE",
                    pgid="pgtrigger_append_only_62114",
                    table="signoff_confirmationwithdrawal",
                    when="BEFORE",
                ),
            ),
        ),
    ]
